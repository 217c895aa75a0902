"""The phrases that the formats for people share."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from tidyhook.report.model import Report
from tidyhook.text.verdict.fault import LAST_CHECKED, OUT_OF_TIME
from tidyhook.thresholds import UNSAFE

if TYPE_CHECKING:
    from tidyhook.results import Error, Repair

_MOST_NAMED = 5


def summary(report: Report, fixed: str = "fixed") -> str:
    """Sum up a run in one line. `fixed` is what to call an error whose repair was chosen."""
    if not report.checked:
        return "No files to check."
    repairs = [repair for file in report.files for _, repair in file.outcomes()]
    done = sum(repair is not None for repair in repairs)
    left = len(repairs) - done
    parts = [f"{_count(done, 'error')} {fixed}"] if done else []
    if left:
        parts.append(f"{left} left" if done else _count(left, "error"))
    if failed := report.tally("failed"):
        parts.append(f"{_count(failed, 'file')} failed")
    skipped = report.tally("skipped")
    files = _count(report.checked - skipped, "file") + f" and skipped {skipped:,}" * bool(skipped)
    checked = f"Checked {files}: {', '.join(parts) or 'no errors'}."
    old = f"Passed over {_count(report.old_errors, 'old error')} that git already has."
    return " ".join(
        [checked, *[old] * bool(report.old_errors), *_unchecked(report), *_fixable(report)]
    )


def _fixable(report: Report) -> Iterator[str]:
    """Say how many of the errors that are left would be fixed, and by which command."""
    plain = unsure = by_hand = 0
    held = Counter[str]()
    for file in report.files:
        left = [error for error, applied in file.outcomes() if error.repairs and not applied]
        for top in (error.repairs[0] for error in left if file.status == "broken"):
            is_sure = top.confidence >= file.settings.min_confidence
            plain += top.applicable and is_sure and not report.was_fixing
            unsure += top.applicable and not is_sure
            by_hand += not top.applicable
            held.update([file.path] * (is_sure and is_unsafe(top)))
    if plain:
        yield f"--fix would fix {plain:,}."
    if unsure:
        yield f"A lower --min-confidence would fix {unsure:,} more."
    if by_hand:
        yield f"--interactive goes through the {by_hand:,} held back."
    if held:
        yield f"To apply {held.total():,} of those as shown: {_unsafe_command(held)}"


def _unsafe_command(paths: Collection[str]) -> str:
    """It names the files, unless they are many or a shell would need quotes for one."""
    is_plain = all(re.fullmatch(r"[\w.][\w./@+-]*", path) for path in paths)
    named = sorted(paths) if is_plain and len(paths) <= _MOST_NAMED else []
    return " ".join(["tidyhook --fix --unsafe-fixes", *named])


def is_unsafe(repair: "Repair") -> bool:
    """Whether only `--unsafe-fixes` writes it."""
    return (repair.reason or "").endswith(UNSAFE)


def _unchecked(report: Report) -> Iterator[str]:
    """Say where there may be more errors than were counted, and what to do about it."""
    reasons = [{error.reason or "" for error in file.errors} for file in report.files]
    if late := sum(OUT_OF_TIME in some for some in reasons):
        advice = "run again with --budget 30 --total-budget 0"
        yield f"The rest of {_count(late, 'file')} was not checked in time: {advice}."
    if stopped := sum(any(reason.endswith(LAST_CHECKED) for reason in some) for some in reasons):
        advice = "mend the errors above, and run tidyhook again"
        yield f"The rest of {_count(stopped, 'file')} was not checked: {advice}."


def described(error: "Error", applied: "Repair | None" = None, least: float = 0) -> str:
    """Say in one line what is wrong, and what was done or is best done about it.

    `least` is the file's `--min-confidence`.
    """
    message = f"cell {error.cell}: {error.message}" if error.cell else error.message
    if applied:
        return f"{message}; fixed: {applied.title}"
    return f"{message}; {offer(error.repairs[0], least) if error.repairs else no_repair(error)}"


def offer(repair: "Repair", least: float = 0) -> str:
    """Name a repair, with the remarks on it."""
    return f"{repair.title} ({remarks(repair, least)})"


def remarks(repair: "Repair", least: float = 0) -> str:
    """Say how sure a repair is, and why it is held back, if it is."""
    if repair.applicable:
        return _percent(repair) + f", below --min-confidence {least:g}" * (
            repair.confidence < least
        )
    if is_unsafe(repair):
        return f"{_percent(repair)}, held back: {repair.reason}"
    return f"{_percent(repair)}, to apply by hand" + (f": {repair.reason}" if repair.reason else "")


def _percent(repair: "Repair") -> str:
    return f"{min(round(repair.confidence * 100), 99) or '<1'}%"


def no_repair(error: "Error") -> str:
    """Say why an error has no repair."""
    return f"no repair: {error.reason}" if error.reason else "no repair found"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
