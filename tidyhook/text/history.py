"""The way back from a text that has been patched several times to the text as it came."""

from collections.abc import Sequence
from typing import NamedTuple

from tidyhook.text.splices import Patch, Splice


def clash(first: Splice, second: Splice) -> bool:
    """Whether two splices overlap, or touch so that their order would be in doubt."""
    return first.start == second.start or (first.start < second.end and second.start < first.end)


class PatchHistory(NamedTuple):
    applied: Patch = ()
    """In offsets of the original."""

    def extended(self, splices: Patch) -> "PatchHistory":
        return PatchHistory(tuple(sorted([*self.applied, *splices])))

    def clashes(self, splices: Patch) -> bool:
        return any(clash(old, new) for old in self.applied for new in splices)

    def offset(self, offset: int) -> int:
        """The original offset of a current one; inside a patch, the start of that."""
        for start, end, text in self.applied:
            if offset <= start:
                break
            if offset < start + len(text):
                return start
            offset -= len(text) - (end - start)
        return offset

    def original(self, splices: Sequence[Splice]) -> tuple[Splice, ...]:
        """Splices of the current text as splices of the original; none if they meet a patch."""
        result = []
        for start, end, text in splices:
            for patch in self.applied:
                if end < patch.start or (end == patch.start and start < end):
                    break
                if start < patch.start + len(patch.text) or start == patch.start == end:
                    return ()
                growth = len(patch.text) - (patch.end - patch.start)
                start, end = start - growth, end - growth
                if clash(patch, Splice(start, end, text)):
                    return ()
            result.append(Splice(start, end, text))
        return tuple(result)
