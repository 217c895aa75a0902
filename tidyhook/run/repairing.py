"""Searches one broken file for repairs, and applies them."""

import os
import time
from collections.abc import Callable
from contextlib import suppress

from tidyhook import languages, repair
from tidyhook.engine.library import LibraryError
from tidyhook.files.history import Earlier, History
from tidyhook.files.selection import Target
from tidyhook.languages.base import Language
from tidyhook.languages.verdict import rejection
from tidyhook.repair.deciding import withheld
from tidyhook.report.model import FileReport, choose_repairs
from tidyhook.results import Repair, apply_repairs
from tidyhook.settings import Settings


def search_in_time(
    report: FileReport, settings: Settings, history: History, deadline: float
) -> FileReport:
    """Search for as long as the run's deadline allows."""
    budget = max(0.0, min(settings.budget, deadline - time.monotonic()))
    return search(report, settings._replace(budget=budget), history)


def search(
    report: FileReport,
    settings: Settings,
    history: History | None,
    cancelled: Callable[[], bool] | None = None,
) -> FileReport:
    """Return the report with its errors and, for `--fix` and `--diff`, the repaired bytes."""
    assert report.source is not None and report.language is not None
    language = languages.load(report.language, report.recipe)
    if report.region_language and settings.budget:  # or else loading would use up the budget
        with suppress(LibraryError, MemoryError):  # each error will say so
            repair.warm_up([languages.load(report.region_language).in_region])
    earlier = Earlier([], ())
    if history and settings.budget:
        earlier = history.before_mistake(report.path, report.source, language)
    options = repair.Options(
        top=settings.top,
        max_edits=settings.max_edits,
        budget=settings.budget,
        committed=_best_earlier(earlier.texts, language),
        sides=earlier.sides,
        strict=report.strict,
        unsafe_fixes=report.settings.unsafe_fixes,
        min_confidence=report.settings.min_confidence,
        fault=report.fault,
        cancelled=cancelled,
    )
    errors = repair.find_errors(report.source.text, language, options)
    if reason := _reason_to_withhold(report):
        errors = tuple(withheld(error, reason) for error in errors)
    report = report._replace(errors=errors)
    if settings.fix or settings.diff:
        return patch(report, choose_repairs(errors, report.settings.min_confidence))
    return report


def _best_earlier(texts: list[str], language: Language) -> str | None:
    """The first that is valid, or else the last. The search checks the one that it is given."""
    valid = (text for text in texts[:-1] if not rejection(text, language))
    return next(valid, texts[-1] if texts else None)


def _reason_to_withhold(report: FileReport) -> str | None:
    """Say why the file may be meant as it is, though it has errors."""
    if report.test_data:
        return f"files in {os.path.basename(report.test_data)}/ may be broken on purpose"
    return report.doubt


def apply(report: FileReport, target: Target, settings: Settings) -> FileReport:
    """Under `--fix`, write the repaired bytes, and return the report as it then stands."""
    if report.source is None or report.fixed is None or settings.diff:
        return report
    if target.protected:
        return report._replace(chosen=(), fixed=None)
    if target.data is None:
        from tidyhook.files import writing

        try:
            writing.replace(report.path, report.source.data, report.fixed)
        except writing.WriteError as error:
            return _not_fixed(report, str(error))
    return report._replace(status="fixed") if all(report.chosen) else report


def patch(report: FileReport, chosen: tuple[Repair | None, ...]) -> FileReport:
    """Splice the chosen repairs in, and check the very bytes that would be written."""
    assert report.source is not None and report.language is not None
    if not any(chosen):
        return report
    source, language = report.source, languages.load(report.language, report.recipe)
    text = apply_repairs(source.text, filter(None, chosen))
    if (fixed := source.rewritten(text, language)) is None:
        return _not_fixed(report, f"saving it as {source.codec} would change more than the repair")
    if all(chosen) and rejection(text, language):
        return _not_fixed(report, "its repairs do not parse together")
    return report._replace(chosen=chosen, fixed=fixed)


def _not_fixed(report: FileReport, cause: str) -> FileReport:
    return report._replace(status="failed", reason=f"not fixed: {cause}", chosen=(), fixed=None)
