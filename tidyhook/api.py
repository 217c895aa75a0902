"""The library: text in, errors or repaired text out. It reads no settings and no files."""

from tidyhook import languages
from tidyhook.identify import conflicts, formats
from tidyhook.repair import Options, find_errors, warm_up
from tidyhook.report.model import choose_repairs
from tidyhook.results import Edit, Error, Repair, apply_repairs

__all__ = ["Edit", "Error", "Repair", "check", "fix"]

_BYTE_ORDER_MARK = "\ufeff"


def check(text: str, language: str = "python") -> tuple[Error, ...]:
    """Return the syntax errors in `text`, each with its repairs, best first.

    Valid text has none, and neither has a template. Offsets do not count a byte-order mark.
    Raises ValueError for an unknown language.
    """
    if not isinstance(text, str):
        raise TypeError(f"text must be str, not {type(text).__name__}")
    text = text.removeprefix(_BYTE_ORDER_MARK)
    loaded = languages.load(language)
    fault = loaded.fault(text)
    if fault is None:
        return find_errors(text, loaded) if loaded.flaws(text) else ()
    if conflict := conflicts.merge_conflict(text, fault):
        return (conflict,)
    if formats.reason_to_skip(text, loaded, fault):
        return ()
    warm_up([loaded])
    return find_errors(text, loaded, Options(fault=fault))


def fix(text: str, language: str = "python") -> str:
    """Return `text` with the top repair of each error applied, where that one is applicable."""
    repairs = filter(None, choose_repairs(check(text, language), min_confidence=0))
    body = text.removeprefix(_BYTE_ORDER_MARK)
    return text[: len(text) - len(body)] + apply_repairs(body, repairs)
