"""Which cells of a notebook hold Python, and where each character of them is in the file."""

import json
import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

from tidyhook.text.splices import Patch, Splice

_DECODER = json.JSONDecoder(parse_int=len)  # no number is wanted, and `int` refuses long ones
_GAP = re.compile(r"[\s,:]*")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
_CHARACTER = re.compile(r"(?i)\\ud[89ab]..\\ud[c-f]..|\\(?-i:u)....|\\?.", re.DOTALL)
_NOT_QUITE_PYTHON = re.compile(r"sage|python2|pypy2|spark|sql", re.IGNORECASE)
_DATABRICKS = "application/vnd.databricks.v1+notebook"
_OTHER_LANGUAGE = re.compile(r"\s*%(?!python\b)")
"""In Databricks, `%sql` or `%md` sets the language of a whole cell."""


def python_sources(text: str) -> dict[int, str]:
    """The cells to check, by their numbers from 1. Raises ValueError if the text is not JSON."""
    notebook = _DECODER.decode(text)
    cells, metadata = _at(notebook, "cells"), _at(notebook, "metadata")
    if not isinstance(cells, list) or not _runs_python(metadata):
        return {}
    is_databricks = _at(metadata, _DATABRICKS) is not None
    sources = {n: _source(cell) for n, cell in enumerate(cells, 1) if _must_parse(cell)}
    return {n: s for n, s in sources.items() if not (is_databricks and _OTHER_LANGUAGE.match(s))}


def _at(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _runs_python(metadata: Any) -> bool:
    """Python 3, that is. A notebook that names no kernel gets that one."""
    kernel = str(_at(metadata, "kernelspec", "name") or "python")
    named = [_at(metadata, "kernelspec", "language"), _at(metadata, "language_info", "name")]
    languages = [str(name).lower() for name in named if name] or [kernel]
    return (
        all(re.search(r"^i?python|^conda.*py", language) for language in languages)
        and not _NOT_QUITE_PYTHON.search(kernel)
        and not str(_at(metadata, "language_info", "version")).startswith("2")
    )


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


class Cell:
    """A cell's `source` as the file spells it: one string, or a list with one for each line."""

    def __init__(self, text: str, start: int, end: int) -> None:
        self._text, self._start, self._end = text, start, end

    @cached_property
    def source(self) -> str:
        return "".join(_DECODER.raw_decode(self._text, self._start)[0])

    def offset(self, offset: int) -> int:
        """Where a character of the source is in the file."""
        return self._offsets[min(offset, len(self._offsets) - 1)]

    def source_offset(self, offset: int) -> int:
        return bisect_left(self._offsets, offset)

    def in_file(self, patch: Patch) -> Patch:
        """A patch of the source as one of the file."""
        return tuple(map(self._spelled, patch))

    def in_source(self, patch: Patch) -> Patch:
        """The reverse of `in_file`."""
        return tuple(
            Splice(self.source_offset(a), self.source_offset(b), "".join(json.loads(f'["{text}"]')))
            for a, b, text in patch
        )

    def _spelled(self, splice: Splice) -> Splice:
        """A new line gets a string of its own, as Jupyter would save it."""
        start, end, text = splice
        lines = text.split("\n")
        is_ascii = self._text[self._start : self._end].isascii() and not self.source.isascii()
        strings = [json.dumps(line, ensure_ascii=is_ascii)[1:-1] for line in lines]
        spelled = f"\\n{self._separator}".join(strings)
        if end == len(self.source) and text.endswith("\n"):
            spelled = spelled.removesuffix(self._separator)
        return Splice(self.offset(start), self.offset(end), spelled)

    @cached_property
    def _strings(self) -> list[tuple[int, int]]:
        """The spans between the quotes."""
        found = _STRING.finditer(self._text, self._start, self._end)
        return [(string.start() + 1, string.end() - 1) for string in found]

    @cached_property
    def _offsets(self) -> list[int]:
        """Where each character starts, and then where the last one ends."""
        starts = [c.start() for s in self._strings for c in _CHARACTER.finditer(self._text, *s)]
        return [*starts, self._strings[-1][1]]

    @cached_property
    def _separator(self) -> str:
        """What stands between the text of two lines, quotes included."""
        if self._text[self._start] != "[":
            return ""
        gaps = (self._text[end:start] for (_, end), (start, _) in pairwise(self._strings))
        return next(gaps, '",' + self._text[self._start + 1 : self._strings[0][0]])


@lru_cache(maxsize=1)
def locate(text: str) -> dict[int, Cell]:
    """The cells of a text for which `python_sources` finds any, by their numbers."""
    cells = _members(text, len(text) - len(text.lstrip()))["cells"][0]
    members = (
        _members(text, start) if text[start] == "{" else {} for start, _ in _items(text, cells)
    )
    return {n: Cell(text, *m["source"]) for n, m in enumerate(members, 1) if "source" in m}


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
