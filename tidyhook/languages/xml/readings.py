"""The readings of a text's first error, each put to expat."""

from functools import cached_property, lru_cache

from tidyhook.languages.xml import marks, nesting
from tidyhook.languages.xml.abridging import cuts
from tidyhook.languages.xml.expat import complaint
from tidyhook.languages.xml.faults import AFTER_ROOT, MISMATCH, UNFINISHED, explained, piece_start
from tidyhook.text.history import PatchHistory
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, Splice, moved, spliced

_MOST_OFFERED = 12


def at_error(tokens: Tokens, _: int) -> list[Reading]:
    return found.furthest if (found := trials(tokens.text)) else []


class Trials:
    """They are run on the text without the whole elements that lie far from the error."""

    def __init__(self, text: str, offset: int, message: str) -> None:
        self._text, start = text, piece_start(text, offset)
        self.shown_at = explained(text, offset, message).offset
        found = [*marks.guesses(text, start, offset)]
        if message in (MISMATCH, UNFINISHED, AFTER_ROOT) or text.startswith("</", start):
            found[:0] = nesting.guesses(text, start)
        self._readings = sorted(dict.fromkeys(found), key=_size)
        edited = {place for reading in found for splice in reading.splices for place in splice[:2]}
        self._cuts = cuts(text, offset, edited)
        self._abridged, self._start = spliced(text, self._cuts), moved(start, self._cuts)

    @cached_property
    def furthest(self) -> list[Reading]:
        """The distinct readings that get expat the furthest past the error, the smallest first."""
        lefts = {each: _left_unread(self.abridged_with(each.splices)) for each in self._readings}
        least, distinct = min(lefts.values(), default=0), dict[str, Reading]()
        for reading, left in lefts.items():
            if left == least and self._mends(reading.splices, left):
                gist = _gist(self.abridged_with(reading.splices))
                distinct.setdefault(gist, reading._replace(reflows=True))
        return [*distinct.values()][:_MOST_OFFERED]

    def next_error(self) -> int | None:
        """The offset of the error that the furthest readings leave, if they leave one."""
        for reading in self.furthest[:1]:
            repaired = spliced(self._text, reading.splices)
            if error := complaint(repaired):
                return PatchHistory(reading.splices).offset(piece_start(repaired, error[0]))
        return None

    def _moved(self, patch: Patch) -> Patch:
        """The same patch of the abridged text."""
        return tuple(
            Splice(moved(start, self._cuts), moved(end, self._cuts), new)
            for start, end, new in patch
        )

    def abridged_with(self, patch: Patch) -> str:
        return spliced(self._abridged, self._moved(patch))

    def _mends(self, patch: Patch, left: int) -> bool:
        """Whether the next error, if any, is beyond the patch and the piece that had this one."""
        repaired, patch = self.abridged_with(patch), self._moved(patch)
        beyond = max(moved(self._start, patch) + 1, moved(patch[-1].end, patch))
        return left < 0 or piece_start(repaired, len(repaired) - left) >= beyond


@lru_cache(16)
def trials(text: str) -> Trials | None:
    """None if the text is well-formed."""
    error = complaint(text)
    return Trials(text, *error) if error else None


def _size(reading: Reading) -> int:
    return sum(end - start + len(new) for start, end, new in reading.splices)


def _left_unread(text: str) -> int:
    """How many characters lie beyond expat's first error; -1 if there is none."""
    error = complaint(text)
    return len(text) - error[0] if error else -1


def _gist(text: str) -> str:
    """Two repairs that differ only in the white space beside tags are the same."""
    return " ".join(text.split()).replace(" <", "<").replace("> ", ">").replace(" />", "/>")
