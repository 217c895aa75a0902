"""The verdict on one file, for the command, the library and the editor alike.

For most files this is all that runs.
"""

import os
import time
from collections.abc import Callable
from functools import cache, partial
from typing import TypeVar, cast

from tidyhook import languages
from tidyhook.files import encoding, git
from tidyhook.files.history import History
from tidyhook.files.selection import Target
from tidyhook.languages import limits
from tidyhook.languages.base import Language
from tidyhook.languages.verdict import Rejection, rejection
from tidyhook.report.model import FileReport
from tidyhook.usage import UsageError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.identify.templates import Surroundings
    from tidyhook.languages.packaged import PackageLanguage
    from tidyhook.text.verdict.flaws import Strict

File = TypeVar("File", Target, FileReport)
_LONGEST_PATH = 4096


def guarded(work: Callable[[File], FileReport | None], file: File) -> FileReport | None:
    """Work on a file, and time that. A failure becomes the file's report, and stops no other."""
    started = time.perf_counter()
    try:
        report = work(file)
    except Exception as error:
        report = failed(file, describe_failure(error))
    return report and report._replace(seconds=report.seconds + time.perf_counter() - started)


def failed(file: Target | FileReport, reason: str | None) -> FileReport:
    """Return the report on a file that could not be checked."""
    return FileReport(file.path, file.language, "failed", reason=reason)


def describe_failure(error: Exception) -> str:
    """Put an exception that nothing else handled into one line."""
    from tidyhook.grammar.definition import GrammarError

    if isinstance(error, GrammarError | UsageError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    detail = str(error).strip().partition("\n")[0]
    return f"internal error: {type(error).__name__}: {detail}"


def judge(target: Target, history: History) -> FileReport | None:
    """Return None for a valid file, and otherwise what is known of it before any search."""
    if target.failure or target.language is None:
        return failed(target, target.failure)
    language = languages.load(target.language, target.recipe)
    report = FileReport(
        target.path,
        target.language,
        "broken",
        recipe=target.recipe,
        strict=_strict(target) if target.settings.strict else None,
        settings=target.settings,
    )
    try:
        source = _source(target, language)
    except OSError as error:
        return failed(target, f"cannot read it: {error.strerror}")
    except encoding.UnreadableError as error:
        return _skipped(report, str(error))
    except encoding.EncodingError as error:
        from tidyhook.identify.conflicts import error_at

        return report._replace(errors=(error_at(error.before, str(error), error.advice),))

    report, found = report._replace(source=source), rejection(source.text, language, report.strict)
    if not found:
        reason = language.unchecked(source.text)
        return _skipped(report, reason) if reason else None
    earlier = cache(partial(history.before_change, target.path, source, language))
    if target.recipe and target.recipe.tree_sitter and earlier():
        recipe = target.recipe._replace(earlier=tuple(earlier()))
        language = cast("PackageLanguage", languages.load(target.language, recipe))
        report = report._replace(recipe=recipe, old_errors=language.count_old_errors(source.text))
        if not (found := rejection(source.text, language)):
            return report._replace(status="passed", source=None, recipe=None)
    if found.fault and (other := _lenient_language(target, source.text)):
        return judge(target._replace(language=other, recipe=None), history)
    if found.fault and _is_link(target, source.data):
        return _skipped(report, "git records it as a symbolic link")
    around = _surroundings(target, language, found, report.strict, earlier)
    return _identified(target, report, found, around)


def _source(target: Target, language: Language) -> encoding.Source:
    """Read and decode a file. The limits hold for files, and not for a program's own text."""
    is_code = not language.is_data
    if not target.is_alone and (reason := limits.too_large(target.size, is_code)):
        raise encoding.UnreadableError(reason)
    given = None if target.text is None else encoding.of_text(target.text)
    data = given.data if given else _read(target)
    if is_code and not target.is_alone and (reason := limits.too_dense(data)):
        raise encoding.UnreadableError(reason)
    return given or encoding.decode(data, language)


def _identified(
    target: Target, broken: FileReport, found: Rejection, around: "Surroundings"
) -> FileReport:
    """Tell a broken file from one that was never meant to parse, such as a template."""
    from tidyhook.identify import comments, conflicts, formats, templates
    from tidyhook.run.project import test_data_around

    text, fault = broken.text, found.fault
    broken = broken._replace(test_data=test_data_around(target))
    if not fault:
        dialect = templates.parsing_template(found.text, found.language, around)
    elif conflict := conflicts.merge_conflict(text, found.in_file(fault)):
        return broken._replace(errors=(conflict,))
    else:
        dialect = formats.other_format(found.text, found.language, fault, around)
        dialect = dialect or comments.may_take_comments(target.language, text)
    if dialect and not dialect.is_doubtful:
        errors = formats.errors(text, found, dialect)
        return broken._replace(errors=errors) if errors else _skipped(broken, dialect.reason)
    broken = broken._replace(doubt=dialect and dialect.reason)
    if found.region:
        return broken._replace(region_language=found.region.language)
    return broken._replace(fault=fault)


def _skipped(report: FileReport, reason: str) -> FileReport:
    return FileReport(report.path, report.language, "skipped", reason)


def _lenient_language(target: Target, text: str) -> str | None:
    from tidyhook.identify.comments import lenient_language

    if target.assigned:
        return None
    return lenient_language(target.language, target.path, text, alone=target.is_alone)


def _surroundings(
    target: Target,
    language: Language,
    found: Rejection,
    strict: "Strict | None",
    earlier: Callable[[], list[str]],
) -> "Surroundings":
    from tidyhook.identify.neighbours import has_above, is_rendered
    from tidyhook.identify.templates import Surroundings

    def earlier_parts() -> list[str]:
        if not (region := found.region):
            return earlier()
        codes = (region.earlier_code(language.regions(text, strict)) for text in earlier())
        return [code for code in codes if code is not None]

    rendered = cache(partial(is_rendered, target.path, language, alone=target.is_alone))
    if target.is_alone:
        return Surroundings(is_rendered=rendered)
    return Surroundings(earlier_parts, rendered, partial(has_above, target.path))


def _strict(target: Target) -> "Strict":
    from tidyhook.identify.projects import strict_for
    from tidyhook.text.verdict.flaws import Strict

    return Strict(os.path.basename(target.path)) if target.is_alone else strict_for(target.path)


def _is_link(target: Target, data: bytes) -> bool:
    """A link's text is its target's path, which has no line end."""
    is_on_disk = target.data is None and target.text is None
    may_be_path = len(data) < _LONGEST_PATH and b"\n" not in data
    return is_on_disk and may_be_path and git.is_link(target.path)


def _read(target: Target) -> bytes:
    if target.data is not None:
        return target.data
    with open(target.path, "rb") as file:
        return file.read()
