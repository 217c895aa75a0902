"""What parses as YAML, but cannot be loaded as data. No alias is expanded."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import yaml

from tidyhook.languages.yaml.libyaml import events
from tidyhook.languages.yaml.scalars import STANDARD, plain_type, value_of
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.flaws import Flaw, duplicate_key, may_repeat

_SHAPES = {
    **dict.fromkeys(("str", "null", "bool", "int", "float", "timestamp", "binary"), "scalar"),
    **dict.fromkeys(("seq", "omap", "pairs"), "list"),
    **dict.fromkeys(("map", "set"), "mapping"),
    **dict.fromkeys(("merge", "value"), "scalar"),
}
"""What each standard type is made from. Any other tag is its tool's, which may make anything."""
_TYPE_WORDS = {"timestamp": "date or time", "int": "integer", "float": "number", "bool": "boolean"}


@dataclass(slots=True)
class _Node:
    shape: str
    type_name: str
    start: int
    end: int
    value: Hashable = None
    """For a scalar, what it is equal by."""
    in_brackets: bool = False
    items: list["_Node"] = field(default_factory=list)
    """Those of a list."""
    keys: dict[Hashable, int] = field(default_factory=dict)
    """Where each first stands."""
    open_key: "_Node | None" = None
    """In a mapping, the key whose value comes next."""
    has_odd_key: bool = False


def loading_flaws(text: str, readable: str) -> Iterator[Flaw]:
    """`readable` is the text with stand-ins for what libyaml refuses."""
    return _Loader(text, readable).flaws()


class _Loader:
    def __init__(self, text: str, readable: str) -> None:
        self.text, self.readable = text, readable
        self.anchors: dict[str, _Node] = {}
        self.version: tuple[int, int] | None = None

    def flaws(self) -> Iterator[Flaw]:
        around = [_Node("stream", "", 0, 0)]
        for event in events(self.readable):
            if isinstance(event, yaml.CollectionStartEvent):
                around.append(self._node(event))
            elif isinstance(event, yaml.DocumentStartEvent):
                self.anchors.clear()
                self.version = event.version
            elif isinstance(event, yaml.AliasEvent):
                named = self.anchors[event.anchor or ""]
                yield from self._add(around[-1], named, _span(event)[0])
            elif isinstance(event, yaml.ScalarEvent | yaml.CollectionEndEvent):
                is_scalar = isinstance(event, yaml.ScalarEvent)
                node = self._node(event) if is_scalar else around.pop()
                node.end = _span(event)[1]
                yield from self._finish(node, event, around[-1])
                yield from self._add(around[-1], node, node.start)

    def _node(self, event: Any) -> _Node:
        if isinstance(event, yaml.ScalarEvent):
            shape, implied = (
                "scalar",
                "str" if event.style else plain_type(event.value, self.version),
            )
        elif isinstance(event, yaml.MappingStartEvent):
            shape, implied = "mapping", "map"
        else:
            shape, implied = "list", "seq"
        tag = implied if event.tag in (None, "!") else event.tag.removeprefix(STANDARD)
        node = _Node(shape, tag, *_span(event), in_brackets=getattr(event, "flow_style", False))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def _finish(self, node: _Node, event: Any, holder: _Node) -> Iterator[Flaw]:
        """The flaws of a node by itself: `2024-02-30`, `!!str [a]`, `{{ name }}`."""
        if _SHAPES.get(node.type_name, node.shape) != node.shape:
            yield Flaw(node.start, f"a {node.shape} cannot be a !!{node.type_name}")
        elif node.shape == "scalar":
            written = self.text[node.start : node.end]
            has_stand_in = written != self.readable[node.start : node.end]
            spelt = written.strip("\"'") if has_stand_in else event.value
            try:
                node.value = value_of(spelt, node.type_name)
            except ValueError:
                node.value, kind = spelt, _TYPE_WORDS.get(node.type_name, f"!!{node.type_name}")
                yield Flaw(node.start, f"{spelt[:40]!r} is no possible {kind}")
        elif node.type_name in ("omap", "pairs"):
            yield from _pair_flaws(node)
        elif node.has_odd_key and self.text.startswith("{{", node.start):
            message = "without quotes, '{{' begins a mapping whose key is a mapping"
            yield Flaw(node.start, message, tuple(self._as_text(node, holder)))

    def _add(self, holder: _Node, node: _Node, at: int) -> Iterator[Flaw]:
        """Put a node into its collection. `at` is where it, or the alias of it, stands."""
        if holder.shape == "mapping" and holder.open_key is None:
            holder.open_key = node
            yield from self._key_flaws(holder, node, at)
            return
        key, holder.open_key = holder.open_key, None
        if holder.shape == "list":
            holder.items.append(node)
        if key and key.type_name == "merge":
            yield from self._merge_flaws(node, at)
        elif node.type_name in ("merge", "value") and at == node.start:
            written = self.text[at : node.end]
            quoted = (Splice(at, node.end, f'"{written}"'),)
            remedy = Reading(quoted, "put it in quotes")
            yield Flaw(
                at,
                f"Python's loaders refuse {written} without quotes",
                (remedy,),
                "many tools read it as it is",
            )

    def _key_flaws(self, holder: _Node, key: _Node, at: int) -> Iterator[Flaw]:
        """The merge key may come again, as most loaders then merge both."""
        if any(part.shape != "scalar" for part in (key.items if key.shape == "list" else [key])):
            holder.has_odd_key = True
            if not self.text.startswith("{{", holder.start) or not holder.in_brackets:
                yield Flaw(at, "a key cannot be or hold a collection like this")
            return
        value = tuple(item.value for item in key.items) if key.shape == "list" else key.value
        name = value if isinstance(value, str) else self.text[key.start : key.end]
        if value in holder.keys and key.type_name != "merge" and not may_repeat(name):
            yield Flaw(at, duplicate_key(self.text, name, holder.keys[value]))
        holder.keys.setdefault(value, at)

    def _merge_flaws(self, merged: _Node, at: int) -> Iterator[Flaw]:
        """`<<: base` → `<<: *base`. But `<<: !include base.yaml` may well give a mapping."""
        for node in merged.items if merged.type_name == "seq" else [merged]:
            if node.shape != "mapping" and node.type_name in _SHAPES:
                is_here = node.start >= at
                remedies = tuple(self._as_alias(node)) if is_here else ()
                yield Flaw(node.start if is_here else at, "only a mapping can be merged", remedies)
                return

    def _as_alias(self, node: _Node) -> Iterator[Reading]:
        named = self.anchors.get(self.readable[node.start : node.end])
        if named and named.shape == "mapping":
            yield Reading((Splice(node.start, node.start, "*"),), "insert '*'")

    def _as_text(self, node: _Node, holder: _Node) -> Iterator[Reading]:
        """`{{ name }}` → `"{{ name }}"`, or in a workflow `${{ name }}`."""
        written = self.text[node.start : node.end]
        if not re.fullmatch(r"\{\{[^\r\n]*\}\}", written):
            return
        sign = "$" if self._is_workflow else ""
        if sign and not holder.in_brackets and not re.search(r": | #", written):
            yield Reading((Splice(node.start, node.start, sign),), "insert '$'")
        elif quotes := [q for q in ("'" if "\\" in written else "\"'") if q not in written]:
            opener = Splice(node.start, node.start, quotes[0] + sign)
            yield Reading((opener, Splice(node.end, node.end, quotes[0])), "put it in quotes")

    @cached_property
    def _is_workflow(self) -> bool:
        """Whether it has a workflow's keys, or else writes `${{` more often than `"{{`."""
        keys = set(re.findall(r"(?m)^(?:on|jobs|runs):", self.text))
        is_habit = self.text.count("${{") > len(re.findall(r"""["']\{\{""", self.text))
        return is_habit or "runs:" in keys or keys == {"on:", "jobs:"}


def _pair_flaws(pairs: _Node) -> Iterator[Flaw]:
    """Each item of `!!pairs [a: 1, b: 2]` has one key. In an `!!omap` they must also differ."""
    keys = set[Hashable]()
    for item in pairs.items:
        if len(item.keys) != 1:
            yield Flaw(item.start, f"an item of !!{pairs.type_name} is one key and its value")
        elif pairs.type_name == "omap" and item.keys.keys() <= keys:
            yield Flaw(item.start, "duplicate key in an !!omap")
        keys.update(item.keys)


def _span(event: Any) -> tuple[int, int]:
    return event.start_mark.index, event.end_mark.index
