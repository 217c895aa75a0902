"""A notebook that is saved as a script: its cells, and IPython's magics and shell escapes."""

import re
from itertools import pairwise

from tidyhook.languages.base import Language
from tidyhook.text.splices import spliced
from tidyhook.text.verdict.fault import Dialect, Fault

_MAGIC = re.compile(
    r"(?m)^[ \t]*+(?:\w++ = )?(?P<magic>%%?[a-z_]{2,}\b(?![(.\[,)])|![a-z./$][\w./-]*+(?: |$)).*"
)
_CELL_MARK = (
    r"(?<![^\r\n])[ \t]*+# ?(?:%%|In ?\[[\d ]*\]|<codecell>|COMMAND -{5}"
    r"|Databricks notebook source| +jupytext:)"
)
"""As editors, nbconvert, Databricks and Jupytext write them."""


def has_cells(text: str) -> bool:
    """Whether a script is run as a notebook, cell by cell."""
    return re.search(_CELL_MARK, text) is not None


def dialect(language: Language, text: str, fault: Fault) -> Dialect | None:
    """Whether the parser minds only lines such as `%pip install x` or `files = !ls`."""

    def stand_in(line: re.Match[str]) -> str:
        before = text[line.start() : line.start("magic")]
        return f"{before}0".ljust(len(line[0]))

    plain, count = _MAGIC.subn(stand_in, text)
    left = language.fault(plain) if count else fault
    if left and left.offset <= fault.offset + 1:
        return None
    left = left and _fault_in_cells(language, text)
    return Dialect("it has a notebook's magics", left, is_certain=has_cells(text))


def _fault_in_cells(language: Language, text: str) -> Fault | None:
    """The first fault that IPython would find."""
    from tidyhook.languages.python import ipython
    from tidyhook.text.history import PatchHistory

    starts = [mark.start() for mark in re.finditer(_CELL_MARK, text)]
    for start, end in pairwise([0, *starts, len(text)]):
        if ipython.holds_python(cell := text[start:end]):
            history = PatchHistory(ipython.to_python(cell))
            if fault := language.fault(spliced(cell, history.applied)):
                return Fault(start + history.offset(fault.offset), fault.message)
    return None
