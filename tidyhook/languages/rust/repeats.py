"""The names that rustc refuses twice, whatever other files hold and whatever macros do."""

import re
from collections.abc import Hashable, Iterator

from tree_sitter import Node

from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import parts, spelling
from tidyhook.text.verdict.flaws import Flaw

_NAMESPACES = {
    **dict.fromkeys(["function_item", "function_signature_item"], "value"),
    **dict.fromkeys(["const_item", "static_item"], "value"),
    **dict.fromkeys(["struct_item", "enum_item", "union_item", "enum_variant"], "type"),
    **dict.fromkeys(["type_item", "associated_type", "trait_item", "mod_item"], "type"),
    "field_declaration": "field",
}
_SCOPES = ("declaration_list", "field_declaration_list", "enum_variant_list")
_INERT = re.compile(
    rb"#\[(?:allow|warn|deny|forbid|expect|deprecated|must_use|doc|derive|default|repr|inline|cold"
    rb"|track_caller|non_exhaustive|macro_use|path)[\]( =]"
)
"""The attributes that leave their item as it is. Any other may be `cfg` or a macro."""
_FOR_TESTS = (b"#[cfg(test)]", b"#![cfg(test)]")


def in_file(root: Node) -> Iterator[Flaw]:
    """In each scope outside the functions, if it is surely compiled, at least for tests."""
    scopes = [] if _conditions(root) - {*_FOR_TESTS} else [root]
    for scope in scopes:
        names, imports = list[tuple[Hashable, Node]](), list[tuple[Hashable, Node]]()
        for item, attributes in _items(scope):
            if body := item.child_by_field_name("body"):
                attributes |= _conditions(body)
                if body.type in _SCOPES and attributes <= {*_FOR_TESTS}:
                    scopes.append(body)
            if attributes:
                continue
            if item.type == "use_declaration":
                imports += _imports(item)
            elif item.type in _NAMESPACES and (name := item.child_by_field_name("name")):
                names += [((_NAMESPACES[item.type], name.text), name)] * (name.text != b"_")
        yield from repeats("import", imports)
        yield from repeats("field" if scope.type == "field_declaration_list" else "name", names)


def _items(scope: Node) -> Iterator[tuple[Node, set[bytes]]]:
    """Each item, with those of its outer attributes that may remove or rewrite it."""
    attributes: set[bytes] = set()
    for child in parts(scope):
        if child.type != "attribute_item":
            yield child, attributes
            attributes = set()
        elif not _INERT.match(text := child.text or b""):
            attributes.add(text)


def _conditions(body: Node) -> set[bytes]:
    """Its inner attributes that may remove what it belongs to, as `#![cfg(unix)]` does."""
    inner = (child for child in body.named_children if child.type == "inner_attribute_item")
    return {text for child in inner if b"cfg" in (text := child.text or b"")}


def _imports(declaration: Node) -> Iterator[tuple[Hashable, Node]]:
    """Each name that a `use` binds, under its whole path.

    Two paths may end alike, as a trait and a macro do: `use {std::error::Error, thiserror::Error}`.
    """
    pending = [(b"", each) for each in declaration.children_by_field_name("argument")]
    while pending:
        prefix, node = pending.pop()
        path = node.child_by_field_name("path")
        if node.type == "use_list":
            pending += [(prefix, each) for each in reversed(parts(node))]
        elif node.type == "scoped_use_list":
            pending.append((prefix + spelling(path).encode() + b"::", parts(node)[-1]))
        elif node.type != "use_wildcard":
            name = node.child_by_field_name("alias") or node.child_by_field_name("name") or node
            if name.text != b"_":
                yield prefix + (node.text or b""), name
