"""Finding and ranking the repairs of a text. Importing this is cheap; searching loads numpy."""

from __future__ import annotations

import time

from tidyhook.languages.limits import SECONDS_PER_MEGABYTE
from tidyhook.repair.loading import obstacle, warm_up
from tidyhook.repair.options import Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.languages.base import Language
    from tidyhook.results import Error


__all__ = ["Options", "find_errors", "warm_up"]
_DEFAULTS = Options()


def find_errors(text: str, language: Language, options: Options = _DEFAULTS) -> tuple[Error, ...]:
    """The errors of a text, with their repairs."""
    from tidyhook.repair.deciding import decided
    from tidyhook.repair.regions import with_regions

    started = time.monotonic()
    errors = _own_errors(text, language.outer or language, options)
    left = options.budget - (time.monotonic() - started if errors else 0)
    errors = with_regions(text, language, errors, options._replace(budget=left), _own_errors)
    return decided(text, language, errors, options)


def _own_errors(text: str, language: Language, options: Options) -> tuple[Error, ...]:
    from tidyhook.repair.flaws import with_flaws

    deadline = options.deadline()
    errors = with_flaws(text, language, _syntax_errors(text, language, options), options, deadline)
    if language.is_from_package:
        from dataclasses import replace

        return tuple(replace(e, message=f"{e.message} (tree-sitter is the judge)") for e in errors)
    return errors


def _syntax_errors(text: str, language: Language, options: Options) -> tuple[Error, ...]:
    if (fault := options.fault or language.fault(text)) is None:
        return ()
    from tidyhook.repair.unrepaired import unrepaired
    from tidyhook.text.verdict.fault import OUT_OF_TIME

    if options.budget <= SECONDS_PER_MEGABYTE.get(language.name, 0) * len(text) / 1e6:
        return (unrepaired(text, fault, fault.reason or OUT_OF_TIME),)
    if reason := obstacle(language):
        return (unrepaired(text, fault, fault.reason or reason),)
    from tidyhook.repair.pipeline import repair_text

    return repair_text(text, language, fault, options)
