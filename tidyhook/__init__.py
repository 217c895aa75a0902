"""Find syntax errors and repair them. `__all__` is the whole API: every submodule is internal."""

# Nothing is imported here at run time. The command's start-up would pay for it, and under
# `python -m tidyhook` the working folder is still on the path while this file runs.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.api import Edit, Error, Repair, check, fix

__all__ = ["Edit", "Error", "Repair", "check", "fix"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from tidyhook import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
