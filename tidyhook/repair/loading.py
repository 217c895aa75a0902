"""Loading what a search takes, which a check of valid text never does."""

from collections.abc import Iterable
from importlib import import_module

from tidyhook.languages.base import Language
from tidyhook.text.verdict.fault import NO_MEMORY, NO_SEARCH


def warm_up(languages: Iterable[Language]) -> None:
    """Load, and if need be compile, all that a search in these languages takes.

    Raises LibraryError if the kernels cannot be loaded.
    """
    from tidyhook.engine import library
    from tidyhook.ranking.storing import model_of

    import_module("tidyhook.repair.pipeline")
    library.load()
    for language in filter(None, (language.outer for language in languages)):
        model = model_of(language)
        _ = language.tables, model.run_table, model.bracket_table, language.lexer.leaves("")


def obstacle(language: Language) -> str | None:
    """Load the search, or say why that cannot be done."""
    from tidyhook.engine.library import LibraryError

    try:
        warm_up([language])
    except LibraryError:
        return NO_SEARCH
    except MemoryError:
        return NO_MEMORY
    return None
