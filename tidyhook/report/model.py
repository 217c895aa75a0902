"""What a run found, in the one shape that every format renders."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from tidyhook.files.selection import FileSettings

if TYPE_CHECKING:  # dataclasses are slow to import, and a run on valid files needs none
    from tidyhook.files.encoding import Source
    from tidyhook.languages import Recipe
    from tidyhook.results import Error, Repair
    from tidyhook.text.verdict.fault import Fault
    from tidyhook.text.verdict.flaws import Strict

Status = Literal["broken", "fixed", "skipped", "failed", "passed"]
"""A file has `passed` if it has only old errors. No report lists it."""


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
    recipe: "Recipe | None" = None
    strict: "Strict | None" = None
    settings: FileSettings = FileSettings()
    fault: "Fault | None" = None  # of the text outside its regions
    region_language: str | None = None  # that of the first region with a fault
    doubt: str | None = None  # why its own tools may accept it, so that it is not rewritten
    test_data: str | None = None  # the absolute path of the folder of test data that it is in
    old_errors: int = 0  # in a package's language: those that its earlier text had too

    @property
    def awaits_search(self) -> bool:
        """Whether the file is known to be broken, but not yet where."""
        return self.status == "broken" and not self.errors

    @property
    def text(self) -> str:
        """The text before any fix. It is empty if the file could not be decoded."""
        return self.source.text if self.source else ""

    def outcomes(self) -> "Iterator[tuple[Error, Repair | None]]":
        """Yield each error with the repair that was applied to it, if one was."""
        return zip(self.errors, self.chosen or [None] * len(self.errors), strict=True)


class Report(NamedTuple):
    """A whole run: how many files it was given, and those that are not plainly valid."""

    checked: int
    files: tuple[FileReport, ...]
    was_fixing: bool = False  # whether repairs were chosen, by an option or by the user
    old_errors: int = 0  # those that were passed over, in any file

    def tally(self, status: Status) -> int:
        """Count the files with this status."""
        return sum(file.status == status for file in self.files)

    @property
    def counts(self) -> dict[str, int]:
        """The numbers of files that programs are told."""
        statuses: tuple[Status, ...] = ("broken", "fixed", "skipped")
        return {"checked": self.checked} | {status: self.tally(status) for status in statuses}

    @property
    def exit_status(self) -> int:
        """2 if a file could not be checked or written, else 1 if an error remains, else 0."""
        return 2 if self.tally("failed") else 1 if self.tally("broken") else 0


def ready_repairs(error: "Error") -> "list[Repair]":
    """Return the applicable repairs, best first."""
    return [repair for repair in error.repairs if repair.applicable]


def choose_repairs(errors: "Iterable[Error]", min_confidence: float) -> "tuple[Repair | None, ...]":
    """Return for each error its top repair, or None if `--fix` must not apply that."""
    tops = [error.repairs[0] if error.repairs else None for error in errors]
    return tuple(
        top if top and top.applicable and top.confidence >= min_confidence else None for top in tops
    )
