"""The rules for TSX: JavaScript's, and one for what JSX takes away from TypeScript."""

from collections.abc import Iterator
from copy import deepcopy

from tree_sitter import Node

from tidyhook.languages.javascript import rules
from tidyhook.text.flaws import SURE, Flaw, Remedy
from tidyhook.text.rules import before, code_before

RULES = deepcopy(rules.RULES)


@RULES.flaw('(arrow_function (type_parameters "<" . (type_parameter . (_) .) . ">" @it))')
def lone_type_parameter(closer: Node) -> Iterator[Flaw]:
    """`<T>(a: T) => a` → `<T,>(a: T) => a`"""
    if (last := code_before(closer)) and last.type != ",":
        remedy = Remedy("insert ','", before(closer, ","), SURE)
        yield Flaw(closer.start_byte, "in TSX, this opens an element", (remedy,))
