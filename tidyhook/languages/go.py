"""Go, whose line ends stand for semicolons."""

from __future__ import annotations

from tidyhook.languages.base import Language

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from tree_sitter import Node

    from tidyhook.text.reading import Reading
    from tidyhook.text.tokens import Layout, Tokens

_ENDINGS = frozenset(
    {"NAME", "NUMBER", "STRING", "BAD_NUMBER", "BAD_STRING", "OPEN_STRING"}
    | {"break", "continue", "fallthrough", "return", "++", "--", ")", "]", "}"}
)
"""The terminals after which a line end is a semicolon."""
_LINE_END = rb"""[\w"'`)\]}](?:[ \t\r]*+(?://.*+)?\n)++[ \t]*+(?=([^\w/]|else\b)?)"""
"""From what may be such a terminal to the next line's code, captured unless it is a word."""
_TAKE_SEMICOLONS = frozenset(
    {"source_file", "block", "statement_list", "field_declaration_list", "interface_type"}
    | {"import_spec_list", "const_declaration", "var_spec_list", "type_declaration"}
    | {"expression_switch_statement", "type_switch_statement", "select_statement"}
)
_TEXTS = ("comment", "raw_string_literal")


class Go(Language):
    def looks_valid(self, text: str) -> bool:
        from tidyhook.text.trees import captures, parse

        data = text.encode(errors="replace")
        root = parse(self.manifest, data)
        if root is None or root.has_error or captures(self.manifest, self.manifest.recheck, root):
            return False
        return _has_package(root) and not _ignores_line_end(root, data)

    def layout(self, tokens: Tokens) -> Layout:
        import numpy as np

        from tidyhook.text.tokens import Layout, line_ends

        places, kinds, firmness = map(np.asarray, line_ends(tokens))
        endings = tokens.among({tokens.lexer.kinds[name] for name in _ENDINGS})
        kept = endings[places.astype(np.int32) - 1]
        return Layout(places[kept], kinds[kept], firmness[kept])

    def readings(self, tokens: Tokens, index: int) -> Iterator[Reading]:
        """`for name in names` means the items, which `range` gives second."""
        from tidyhook.text.reading import Reading, Slip
        from tidyhook.text.splices import Splice

        if tokens.spelling(index) == "in" and index > 1 and tokens.spelling(index - 2) == "for":
            name, start = int(tokens.starts[index - 1]), int(tokens.starts[index])
            splices = Splice(name, name, "_, "), Splice(start, start + 2, ":= range")
            yield Reading(Slip.ALIAS, splices, "loop with 'range'")

    def continues(self, last: str, depth: int) -> bool:
        return last not in _ENDINGS


def _has_package(root: Node) -> bool:
    """Whether the code, if there is any, begins with a package clause."""
    types = (node.type for node in root.children if node.type != "comment")
    return next(types, "package_clause") == "package_clause"


def _ignores_line_end(root: Node, data: bytes) -> bool:
    """Whether tree-sitter read past a semicolon, as it does where a last comma is missing."""
    import re

    for gap in re.finditer(_LINE_END, data):
        start, end = gap.span()
        around = root.descendant_for_byte_range(start, end + 1) if gap[1] else None
        if around and around.type not in _TAKE_SEMICOLONS and not around.type.startswith(_TEXTS):
            last = root.descendant_for_byte_range(start, start + 1)
            if last and last.type not in ("comment", "case") and last.end_byte == start + 1:
                return True
    return False
