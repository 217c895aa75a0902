"""Reads the action's inputs, which `action.yml` passes in the environment."""

import os
import re
import shlex
from typing import NamedTuple

from tidyhook import arguments, settings
from tidyhook.settings import Settings
from tidyhook.usage import UsageError

_HAVE_AN_INPUT = ("fix", "output-file", "output-format")
_MEANINGLESS = ("diff", "interactive", "lsp", "stdin-filename", "warm-up", "help", "version")
_BACKSLASH = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|\\(?=[\w.@-]|$)|\\.""", re.MULTILINE)
"""Finds the backslashes to keep, as in a Windows path.

Quoted strings and real escapes are matched whole, so that only the others match alone.
"""


class Inputs(NamedTuple):
    """The inputs, checked. `arguments` holds both `args` and `paths`."""

    arguments: arguments.Arguments
    changed_only: bool
    fix: bool
    output_file: str
    output_format: str


def read() -> Inputs:
    """Return the inputs. Raises UsageError for one that makes no sense."""
    given = arguments.parse(_words("args"))
    given = given._replace(paths=given.paths + _words("paths"))
    for name in (*given.settings, *given.others):
        if name in _HAVE_AN_INPUT:
            raise UsageError(f"use the input '{name}' in place of --{name} in 'args'")
        if name in _MEANINGLESS:
            raise UsageError(f"--{name} in 'args' has no meaning in the action")
    if "-" in given.paths:
        raise UsageError("the action has no standard input to check")
    checked = settings.update(Settings(), {"output-format": _text("output-format")}, os.curdir)
    return Inputs(
        given, _switch("changed-only"), _switch("fix"), _text("output-file"), checked.output_format
    )


def _text(name: str) -> str:
    return os.environ.get(f"INPUT_{name.upper().replace('-', '_')}", "").strip()


def _words(name: str) -> list[str]:
    """Split as a shell does, except that the backslash in `src\\app` stays."""
    text = _BACKSLASH.sub(lambda found: found[0] * (2 if found[0] == "\\" else 1), _text(name))
    try:
        return shlex.split(text)
    except ValueError as error:
        raise UsageError(f"cannot split the input '{name}': {str(error).lower()}") from None


def _switch(name: str) -> bool:
    value = _text(name)
    if value.lower() not in ("true", "false", ""):
        raise UsageError(f"the input '{name}' must be true or false, not {value!r}")
    return value.lower() == "true"
