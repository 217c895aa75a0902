"""The library: text in, errors or repaired text out. It reads no settings and no files."""

import os

from tidyhook import languages, run
from tidyhook.files.selection import FileSettings, Target
from tidyhook.identify import names
from tidyhook.results import Edit, Error, Repair, apply_repairs
from tidyhook.settings import RANGES, Settings

__all__ = ["Edit", "Error", "Repair", "check", "fix"]


def check(
    text: str,
    language: str | None = None,
    *,
    filename: str | os.PathLike[str] | None = None,
    strict: bool = False,
    budget: float = 2.0,
) -> tuple[Error, ...]:
    """Return the syntax errors in `text`, each with its repairs, best first.

    Valid text has none, and neither has a template. Offsets do not count a byte-order mark.
    Without `language`, the `filename` tells it, and without either it is Python. `strict` and
    `budget` are the command's options. Raises ValueError if no language is known by that name.
    """
    _check_range("budget", budget)
    target = _target(text, language, filename, FileSettings(strict=strict))
    report = run.check_one(target, Settings(budget=budget))
    return report.errors if report else ()


def fix(
    text: str,
    language: str | None = None,
    *,
    filename: str | os.PathLike[str] | None = None,
    strict: bool = False,
    budget: float = 2.0,
    min_confidence: float = 0.0,
    unsafe_fixes: bool = False,
) -> str:
    """Return `text` with the top repair of each error applied, where that one is applicable.

    A repair below `min_confidence` is not applied. With `unsafe_fixes`, one is that is not sure
    enough, or whose text stays broken. The other arguments are those of `check`.
    """
    _check_range("min_confidence", min_confidence)
    _check_range("budget", budget)
    target = _target(text, language, filename, FileSettings(strict, unsafe_fixes, min_confidence))
    report = run.check_one(target, Settings(budget=budget, fix=True))
    if not report or not report.chosen:
        return text
    mark = text[: len(text) - len(report.text)]
    return mark + apply_repairs(report.text, filter(None, report.chosen))


def _target(
    text: str, language: str | None, filename: str | os.PathLike[str] | None, settings: FileSettings
) -> Target:
    if not isinstance(text, str):
        raise TypeError(f"text must be str, not {type(text).__name__}")
    path = "-" if filename is None else os.fsdecode(filename)
    target = Target(path, language, text=text, is_alone=True, settings=settings)
    if language is not None or filename is None:
        name = languages.DEFAULT if language is None else language
        return target._replace(language=name, assigned=True)
    if found := names.by_path(path) or names.by_shebang(text[:256].encode(errors="replace")):
        return target._replace(language=found)
    raise ValueError(f"no language is known for a file named {path!r}")


def _check_range(name: str, value: float) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    least, most = RANGES[name.replace("_", "-")]
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
