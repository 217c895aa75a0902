"""A large document without the whole elements that lie far from an error.

Each reading is parsed and compared. In the abridged text, that costs the same in any file.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from tidyhook.languages.xml.tags import Tag, first_from, tags_of
from tidyhook.text.splices import Patch, Splice

_AT_ERROR, _AT_EDIT = 12_000, 1_500
"""How many characters are kept on each side of the error, and of a place that a reading edits."""


def cuts(text: str, error: int, edited: Iterable[int]) -> Patch:
    """The patch that abridges a text. It keeps the prolog, and each tag that pairs across a cut."""
    tags = tags_of(text)
    kept = [(0, 0), (error - _AT_ERROR, error + _AT_ERROR), (len(text), len(text))]
    kept += ((place - _AT_EDIT, place + _AT_EDIT) for place in edited)
    gaps = (tags[first_from(tags, a) : first_from(tags, b)] for a, b in _between(kept))
    return tuple(
        Splice(gap[0].end, gap[-1].start, _skeleton(text, gap[1:-1], gap[-1]))
        for gap in gaps
        if len(gap) > 2
    )


def _between(spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    reached = 0
    for (_, end), (start, _) in pairwise(sorted(spans)):
        if start > (reached := max(reached, end)):
            yield reached, start


def _skeleton(text: str, tags: Sequence[Tag], following: Tag) -> str:
    """The tags without a partner among them: `<a/></b><c><d>1</d>` → `</b><c>`."""
    single = list[Tag]()
    for tag in tags:
        if tag.step < 0 and single and (single[-1].name, single[-1].step) == (tag.name, 1):
            single.pop()
        elif tag.step:
            single.append(tag)
    lines = (_margin(tag) + text[tag.start : tag.end] for tag in single)
    return "".join(lines) + _margin(following)


def _margin(tag: Tag) -> str:
    return ("\n" + " " * tag.margin) * tag.leads
