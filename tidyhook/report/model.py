"""What a run found, in the one shape that every format renders."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:  # dataclasses are slow to import, and a run on valid files needs none
    from tidyhook.files.encoding import Source
    from tidyhook.results import Error, Repair

Status = Literal["broken", "fixed", "skipped", "failed"]


class FileReport(NamedTuple):
    """A file that is not plainly valid."""

    path: str
    language: str | None
    status: Status
    reason: str | None = None
    seconds: float = 0.0
    source: "Source | None" = None
    errors: "tuple[Error, ...]" = ()
    chosen: "tuple[Repair | None, ...]" = ()  # for each error, what `--fix` or `--diff` applied
    fixed: bytes | None = None  # the file with those repairs

    @property
    def awaits_search(self) -> bool:
        """Whether the file is known to be broken, but not yet where."""
        return self.status == "broken" and not self.errors

    def outcomes(self) -> "Iterator[tuple[Error, Repair | None]]":
        """Yield each error with the repair that was applied to it, if one was."""
        return zip(self.errors, self.chosen or [None] * len(self.errors), strict=True)


class Report(NamedTuple):
    """A whole run: how many files it looked at, and those that are not plainly valid."""

    checked: int
    files: tuple[FileReport, ...]

    def tally(self, status: Status) -> int:
        """Count the files with this status."""
        return sum(file.status == status for file in self.files)


def choose_repairs(errors: "Iterable[Error]", min_confidence: float) -> "tuple[Repair | None, ...]":
    """Return for each error its top repair, or None where that is not fit to apply unseen."""
    tops = [error.repairs[0] if error.repairs else None for error in errors]
    return tuple(
        top if top and top.applicable and top.confidence >= min_confidence else None for top in tops
    )
