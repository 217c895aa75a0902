"""One run: a verdict on every file, then a search in those that are broken."""

import math
import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from tidyhook import languages
from tidyhook.files.history import History
from tidyhook.files.selection import Target
from tidyhook.languages.limits import VERDICT_SPEED
from tidyhook.report import terminal
from tidyhook.report.model import FileReport, Report
from tidyhook.run.verdict import File, describe_failure, failed, guarded, judge
from tidyhook.settings import Settings
from tidyhook.usage import UsageError

__all__ = ["check", "check_one", "describe_failure", "warm_up"]

# A worker is started for each so many bytes. Opening a file costs as much as reading 1,000.
_BYTES_PER_WORKER = 400_000
_BYTES_PER_FILE = 1_000
_LARGEST_BATCH = 16
_CPU_QUOTA = "/sys/fs/cgroup/cpu.max"


def check(targets: list[Target], settings: Settings, base: str | None = None) -> Report:
    """Check the files, and with `--fix` write their repairs. One failure stops no other file.

    `base` is the commit to compare them with, in place of HEAD.
    """
    history, cores = History(base), settings.jobs or _usable_cores()
    work = sum((t.size + _BYTES_PER_FILE) // _speed(t) for t in targets)
    workers = min(cores, work // _BYTES_PER_WORKER)
    batch = max(1, min(_LARGEST_BATCH, len(targets) // (8 * cores)))
    verdict = partial(judge, history=history)
    reports = dict(_spread("checking", verdict, targets, settings, workers, batch))
    old_errors = sum(report.old_errors for report in reports.values())
    if broken := [index for index, report in sorted(reports.items()) if report.awaits_search]:
        from tidyhook.run.repairing import apply

        for place, report in _searched([reports[i] for i in broken], settings, cores, history):
            # Only this process writes, so a worker can be stopped at any moment.
            reports[broken[place]] = apply(report, targets[broken[place]], settings)
    files = tuple(report for _, report in sorted(reports.items()) if report.status != "passed")
    return Report(len(targets), files, settings.fix or settings.diff, old_errors)


def check_one(
    target: Target, settings: Settings, cancelled: Callable[[], bool] | None = None
) -> FileReport | None:
    """Take one text through the two stages of `check`, in this process, and write nothing."""
    history = History()
    report = judge(target, history)
    if report and report.awaits_search:
        from tidyhook.run.repairing import search

        return search(report, settings, None if target.is_alone else history, cancelled)
    return report


def warm_up(wanted: Iterable[tuple[str, languages.Recipe | None]], quiet: bool) -> None:
    """Compile or load all that a search in these languages needs.

    A faulty grammar or model raises UsageError here, so that not every worker reports it.
    Raises LibraryError if the kernels cannot be loaded.
    """
    from tidyhook import repair
    from tidyhook.engine import library
    from tidyhook.grammar.definition import GrammarError
    from tidyhook.ranking.storing import ModelError

    try:
        loaded = [languages.load(name, recipe) for name, recipe in wanted]
        if not quiet and library.needs_build():
            terminal.note("compiling the search for this checkout; later runs skip this step")
        repair.warm_up(loaded)
    except (GrammarError, ModelError) as error:
        raise UsageError(str(error)) from None


def _speed(target: Target) -> int:
    if target.language is None or (target.recipe and target.recipe.is_own):
        return 1
    return VERDICT_SPEED.get(target.language, 1)


def _usable_cores() -> int:
    """Return how many cores this process may use, within its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError), open(_CPU_QUOTA, "rb") as file:
        quota, period = map(int, file.read().split())
        return min(cores or 1, math.ceil(quota / period))
    return cores or 1


def _searched(
    broken: list[FileReport], settings: Settings, cores: int, history: History
) -> Iterator[tuple[int, FileReport]]:
    from tidyhook.engine.library import LibraryError
    from tidyhook.run.repairing import search_in_time

    # A file that parses has only flaws, whose repairs need no search.
    unparsed = [report for report in broken if report.fault or report.region_language]
    if settings.budget and unparsed:
        wanted = {(report.language, report.recipe) for report in unparsed if report.language}
        try:
            warm_up(wanted, settings.quiet)
        except (LibraryError, MemoryError) as error:
            terminal.note(describe_failure(error))  # the errors are still reported
    deadline = time.monotonic() + (settings.total_budget or math.inf)
    search = partial(search_in_time, settings=settings, history=history, deadline=deadline)
    for index, report in _spread("repairing", search, broken, settings, cores, batch=1):
        if report.source and report.language:
            language = languages.load(report.language, report.recipe)
            if left_out := language.unchecked(report.text):
                terminal.note(f"{report.path}: {left_out}")
        yield index, report


def _spread(
    label: str,
    work: Callable[[File], FileReport | None],
    files: Sequence[File],
    settings: Settings,
    workers: int,
    batch: int,
) -> Iterator[tuple[int, FileReport]]:
    """Yield each file's index and report, if it has one, in any order, and show the progress."""
    work = partial(guarded, work)
    results: Iterable[tuple[int, FileReport | None]] = enumerate(map(work, files))
    if min(workers, len(files)) > 1:
        from tidyhook.run import pool

        results = pool.run(work, files, workers, failed, batch)
    with terminal.Progress(label, len(files), settings.quiet) as progress:
        for index, report in results:
            progress.advance()
            if report:
                yield index, report
