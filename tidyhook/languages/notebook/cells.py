"""Which cells of a notebook hold Python, and where each character of them is in the file."""

import json
import re
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

from tidyhook.languages import limits
from tidyhook.languages.python import ipython
from tidyhook.languages.python.cpython import compiler_error
from tidyhook.text.splices import Patch, Splice
from tidyhook.text.verdict.regions import Region

_DECODER = json.JSONDecoder(parse_int=len)  # no number is wanted, and `int` refuses long ones
_GAP = re.compile(r"[\s,:]*")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
_CHARACTER = re.compile(r"(?i)\\ud[89ab]..\\ud[c-f]..|\\(?-i:u)....|\\?.", re.DOTALL)
_PYTHON = re.compile(r"i?python|py(?:py|spark)|conda.*py")
"""How a language or a kernel is named if it is Python: `python3`, `pyspark`, `conda-env-a-py`."""
_OTHER_DIALECT = re.compile(r"(?:sage(?:math)?(?:[-_ ]?\d[\d.]*)?|(?:i?python|pypy) ?2[\d.]*)\Z")
"""Kernels that declare Python and read something else: `sagemath-9.5`, `python2`."""
_DATABRICKS = "application/vnd.databricks.v1+notebook"
_DATABRICKS_MAGIC = re.compile(r"\s*%(?:run|pip|conda|sql|skip)\b")
"""Databricks gives these the whole cell, where IPython gives them one line."""
_SYNTAX_ERRORS = ("SyntaxError", "IndentationError", "TabError")
_SHOWN = "the cell's saved output is a syntax error, so it may be broken on purpose"


@lru_cache(maxsize=1)
def read(text: str) -> "list[Cell] | None":
    """The cells that hold Python, or None if the text is not JSON."""
    try:
        notebook = _DECODER.decode(text)
    except (ValueError, RecursionError):
        return None
    cells, metadata = _at(notebook, "cells"), _at(notebook, "metadata")
    if not isinstance(cells, list) or not _runs_python(metadata):
        return []
    is_databricks = _at(metadata, _DATABRICKS) is not None
    return [
        Cell(text, number, source, _SHOWN if _shows_error(cell) else None)
        for number, cell in enumerate(cells, 1)
        if _must_parse(cell) and ipython.holds_python(source := _source(cell))
        if not (is_databricks and _DATABRICKS_MAGIC.match(source))
    ]


def _at(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _runs_python(metadata: Any) -> bool:
    """Whether the kernel is Python 3, as it is in a notebook that names none.

    Users name their kernels, as in `usage-report`, so the declared language comes first.
    """
    kernel = str(_at(metadata, "kernelspec", "name") or "python").lower()
    named = [_at(metadata, "kernelspec", "language"), _at(metadata, "language_info", "name")]
    declared = [str(name).lower() for name in named if name]
    version = str(_at(metadata, "language_info", "version"))
    return (
        all(map(_PYTHON.match, declared or [kernel]))
        and not any(map(_OTHER_DIALECT.match, [kernel, *declared]))
        and not version.startswith("2")
    )


def _over_limit(source: str) -> str | None:
    if len(source) <= limits.CODE_MARKS:
        return None
    code = source.encode(errors="surrogatepass")
    return limits.too_large(len(code), is_code=True) or limits.too_dense(code)


def _shows_error(cell: dict[str, Any]) -> bool:
    outputs = cell.get("outputs")
    return isinstance(outputs, list) and any(_at(o, "ename") in _SYNTAX_ERRORS for o in outputs)


def _must_parse(cell: Any) -> bool:
    tags = _at(cell, "metadata", "tags")
    return (
        _at(cell, "cell_type") == "code"
        and not (isinstance(tags, list) and "raises-exception" in tags)
        and _at(cell, "metadata", "vscode", "languageId") in (None, "python")
    )


def _source(cell: dict[str, Any]) -> str:
    source = cell.get("source")
    lines: list[Any] = source if isinstance(source, list) else [source]
    return "".join(lines) if all(isinstance(line, str) for line in lines) else ""


class Cell(Region):
    """A cell's `source` as the file spells it: one string, or a list with one for each line."""

    cell: int
    stand_in, takes_strict, can_spell_anything = ipython.STAND_IN, False, True
    obstacle = "its repair would change a magic, or the JSON around the code"

    def __init__(self, text: str, number: int, source: str, doubt: str | None) -> None:
        self.language, self._text, self.source = "python", text, source
        self.cell, self.doubt, self.over_limit = number, doubt, _over_limit(source)

    def stand_ins(self, source: str) -> Patch:
        return ipython.to_python(source)

    def is_plainly_valid(self) -> bool:
        return compiler_error(self.source) is None

    def _as_typed(self, patch: Patch) -> Patch:
        line_start = "\n" + ipython.margin(self.source)
        return tuple(s._replace(text=s.text.replace("\n", line_start)) for s in patch)

    def _unspelled(self, text: str) -> str:
        return "".join(json.loads(f'["{text}"]'))

    def _spelled(self, splice: Splice) -> Splice:
        """A new line gets a string of its own, as Jupyter would save it."""
        start, end, text = splice
        lines = text.split("\n")
        is_ascii = self._text[slice(*self._span)].isascii() and not self.source.isascii()
        strings = [json.dumps(line, ensure_ascii=is_ascii)[1:-1] for line in lines]
        spelled = f"\\n{self._separator}".join(strings)
        if end == len(self.source) and text.endswith("\n"):
            spelled = spelled.removesuffix(self._separator)
        return Splice(self.offset(start), self.offset(end), spelled)

    @cached_property
    def _span(self) -> tuple[int, int]:  # type: ignore[override]
        """Looked for only when needed, as a valid notebook never needs it."""
        return _cell_members(self._text)[self.cell - 1]["source"]

    @cached_property
    def _strings(self) -> list[tuple[int, int]]:
        """The spans between the quotes."""
        found = _STRING.finditer(self._text, *self._span)
        return [(string.start() + 1, string.end() - 1) for string in found]

    @cached_property
    def _offsets(self) -> list[int]:
        starts = [c.start() for s in self._strings for c in _CHARACTER.finditer(self._text, *s)]
        return [*starts, self._strings[-1][1]]

    @cached_property
    def _separator(self) -> str:
        """What stands between the text of two lines, quotes included."""
        if self._text[self._span[0]] != "[":
            return ""
        gaps = (self._text[end:start] for (_, end), (start, _) in pairwise(self._strings))
        return next(gaps, '",' + self._text[self._span[0] + 1 : self._strings[0][0]])


@lru_cache(maxsize=1)
def _cell_members(text: str) -> list[dict[str, tuple[int, int]]]:
    """For each cell, the span of each of its values."""
    cells = _items(text, _members(text, len(text) - len(text.lstrip()))["cells"][0])
    return [_members(text, start) if text[start] == "{" else {} for start, _ in cells]


def _members(text: str, opener: int) -> dict[str, tuple[int, int]]:
    """The span of each value of an object."""
    spans = [*_items(text, opener)]
    keys = [json.loads(text[start:end]) for start, end in spans[::2]]
    return dict(zip(keys, spans[1::2], strict=True))


def _items(text: str, opener: int) -> Iterator[tuple[int, int]]:
    """The spans of a list's values, or of an object's keys and values in turn."""
    end = opener + 1
    while (gap := _GAP.match(text, end)) and text[gap.end()] not in "]}":
        end = _DECODER.raw_decode(text, gap.end())[1]
        yield gap.end(), end
