"""A user's mistake, which any layer may find, and which the command tells in one line."""

from collections.abc import Iterable


class UsageError(Exception):
    """A mistake in the arguments, in the settings, or in something that they name."""


def unknown(kind: str, name: str, known: Iterable[str]) -> UsageError:
    """Return the error for a name that does not exist, with the nearest one that does."""
    import difflib

    nearest = difflib.get_close_matches(name, list(known), n=1, cutoff=0)[0]
    return UsageError(f"unknown {kind} '{name}'; the nearest known one is '{nearest}'")
