"""GitHub's workflows and actions: their expressions, and the steps that surely run bash or sh."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import yaml

from tidyhook.languages.yaml.libyaml import events, syntax_fault
from tidyhook.languages.yaml.scripts import EXPRESSION, Script, script
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.flaws import Flaw

_OPTION = r"[-+][abd-rt-zA-Z]*[oO] +\w+|[-+][abd-rt-zA-Z]+|--[\w-]*"
"""One that leaves the script to bash. `-c` and `-s` give it other commands."""
_SHELL = re.compile(rf"""(?:\S*/)?(?:env +)?(?:ba)?sh(?: +(?:{_OPTION}))*+(?: +["']?\{{0\}}.*)?""")
_UNIX = re.compile(r"(?i)ubuntu|linux|macos")
_MATRIX_VALUE = re.compile(r"\$\{\{\s*matrix\.([\w.-]+)\s*\}\}")
_OPENER = re.compile(rf"{EXPRESSION.pattern}|(?P<unclosed>\$\{{\{{)")
_ONE_BRACE = re.compile(r"\$\{\{( ?)[\w.-]++\1\}(?![^\r\n$]*\})")
"""`${{ github.ref }`, with no other brace after it that may be its own."""


def scripts(text: str) -> list[Script]:
    """Those of a workflow or a composite action. Any other text has none, nor has broken YAML."""
    runs = (run for run in _runs(_document(text)) if run.value.strip() and not _unclosed(run.value))
    scalars = {run.start_mark.index: run for run in runs}
    return [script(text, scalars[start]) for start in sorted(scalars)]


def unclosed_expressions(text: str) -> Iterator[Flaw]:
    """GitHub refuses the whole file for one `${{` without its `}}`, in any key or value."""
    root = _document(text)
    if not _jobs(root) and not _at(root, "runs", "using"):
        return
    for event in events(_countable(text)):
        if opener := _unclosed(_text(event)):
            start, end = event.start_mark.index, event.end_mark.index
            later = event.value.count("${{", opener.end())
            offset = start + len(text[start:end].rsplit("${{", later + 1)[0])
            remedies: tuple[Reading, ...] = ()
            if found := _ONE_BRACE.match(text, offset, end):
                remedies = (Reading((Splice(found.end(), found.end(), "}"),), "insert '}'"),)
            yield Flaw(offset, "'${{' is never closed", remedies)


def _unclosed(value: str) -> re.Match[str] | None:
    return next((found for found in _OPENER.finditer(value) if found["unclosed"]), None)


def _countable(text: str) -> str:
    """libyaml's offsets do not count a byte-order mark."""
    return re.sub("^\ufeff", "\n", text)


@lru_cache(1)
def _document(text: str) -> Any:
    return None if syntax_fault(text) else _tree(_countable(text))


def _tree(text: str) -> Any:
    """The first document as dicts, lists and scalars' events. An alias shares its anchor's node."""
    stack, anchors = list[tuple[Any, list[Any]]]([(None, [])]), dict[str, Any]()
    for event in events(text):
        if isinstance(event, yaml.CollectionStartEvent):
            stack.append((event, []))
        elif isinstance(event, yaml.AliasEvent):
            stack[-1][1].append(anchors.get(event.anchor or ""))
        elif isinstance(event, yaml.ScalarEvent | yaml.CollectionEndEvent):
            first: Any
            node: Any
            first, node = (event, event) if isinstance(event, yaml.ScalarEvent) else stack.pop()
            if isinstance(event, yaml.MappingEndEvent):
                node = dict(zip(map(_text, node[::2]), node[1::2], strict=True))
            anchors[first.anchor] = node
            stack[-1][1].append(node)
    return next(iter(stack[0][1]), None)


def _at(node: Any, *keys: str) -> Any:
    for key in keys:
        node = node.get(key) if isinstance(node, dict) else None
    return node


def _text(node: Any) -> str:
    return str(node.value) if isinstance(node, yaml.ScalarEvent) else ""


def _items(node: Any) -> list[Any]:
    return node if isinstance(node, list) else [] if node is None else [node]


def _jobs(root: Any) -> list[Any]:
    jobs = _at(root, "jobs")
    return [*jobs.values()] if _at(root, "on") and isinstance(jobs, dict) else []


def _runs(root: Any) -> Iterator[Any]:
    """The scalar of each script."""
    if _text(_at(root, "runs", "using")) == "composite":
        yield from _steps(_at(root, "runs"), "")
    for job in _jobs(root):
        named = _at(job, "defaults", "run", "shell") or _at(root, "defaults", "run", "shell")
        yield from _steps(job, _text(named) or "bash" * (_has_container(job) or _is_on_unix(job)))


def _steps(owner: Any, default_shell: str) -> Iterator[Any]:
    for step in _items(_at(owner, "steps")):
        if _text(_at(step, "run")) and _SHELL.fullmatch(_text(_at(step, "shell")) or default_shell):
            yield step["run"]


def _has_container(job: Any) -> bool:
    """An empty image means none, and `${{ matrix.image }}` may be empty."""
    image = _text(_at(job, "container", "image") or _at(job, "container"))
    return EXPRESSION.sub("", image).strip().lower() not in ("", "~", "null")


def _is_on_unix(job: Any) -> bool:
    """On Windows the shell is PowerShell. So the labels, or all that the matrix has, must tell."""
    runner = _at(job, "runs-on")
    labels = " ".join(map(_text, _items(_at(runner, "labels") or runner)))
    choices = [labels]
    if found := _MATRIX_VALUE.fullmatch(labels):
        name, *inner = found[1].split(".")
        matrix = _at(job, "strategy", "matrix")
        included = _items(_at(matrix, "include"))
        values = [*_items(_at(matrix, name)), *filter(None, (_at(row, name) for row in included))]
        choices = [_text(_at(value, *inner)) for value in values] + [
            *filter(None, map(_text, included))
        ]
    is_named = (
        _UNIX.search(EXPRESSION.sub("", choice)) and "windows" not in choice.lower()
        for choice in choices
    )
    return bool(choices) and all(is_named)
