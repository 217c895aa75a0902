"""Gets languages ready, so that a fault in one is told once, and workers need not load them."""

from collections.abc import Iterable

from tidyhook import languages
from tidyhook.report import terminal
from tidyhook.settings import UsageError


def warm_up(wanted: Iterable[tuple[str, languages.Recipe | None]], quiet: bool) -> None:
    """Compile or load all that a search in these languages needs."""
    from tidyhook import repair
    from tidyhook.grammar.definition import GrammarError

    try:
        loaded = [languages.load(name, recipe) for name, recipe in wanted]
    except GrammarError as error:
        raise UsageError(str(error)) from None
    if not quiet and not repair.is_compiled():
        terminal.note("compiling the search for this machine; later runs skip this step")
    repair.warm_up([])

    from tidyhook.ranking.model import ModelError

    try:
        repair.warm_up(loaded)
    except ModelError as error:
        raise UsageError(str(error)) from None
