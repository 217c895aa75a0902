"""The names that Go's compiler refuses twice, whatever the package's other files hold."""

from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.text.trees.repeats import repeats
from tidyhook.text.trees.rules import parts
from tidyhook.text.verdict.flaws import Flaw

_MAY_REPEAT = (b"_", b".", b"init", b'"C"')
"""At the top level. Each `import "C"` brings the C code in the comment above it."""
_LISTS = frozenset(
    {"import_declaration", "import_spec_list", "var_declaration", "var_spec_list"}
    | {"const_declaration", "type_declaration"}
)


def in_file(root: Node) -> Iterator[Flaw]:
    imports, names, methods = list[Node](), list[Node](), list[tuple[object, Node]]()
    for node in _declarations(root):
        own = [name for name in node.children_by_field_name("name") if name.is_named]
        if node.type == "import_spec":  # without a name, only the same path surely gives the same
            imports += own or node.children_by_field_name("path")
        elif receiver := node.child_by_field_name("receiver"):
            owner = _type_name(receiver).text
            methods += [((owner, name.text), name) for name in own if name.text != b"_"]
        else:
            names += own
    for kind, nodes in ("import", imports), ("name", names):
        yield from repeats(kind, ((n.text, n) for n in nodes if n.text not in _MAY_REPEAT))
    yield from repeats("method", methods)


def in_type(members: Node) -> Iterator[Flaw]:
    """Among a struct's fields or an interface's methods. An embedded `*a.B` is the field `B`."""
    names: list[Node] = []
    for member in members.named_children:
        own = member.children_by_field_name("name")
        names += own or map(_type_name, member.children_by_field_name("type"))
    kind = "method" if members.type == "interface_type" else "field"
    return repeats(kind, ((name.text, name) for name in names if name.text != b"_"))


def _declarations(node: Node) -> Iterator[Node]:
    for child in node.named_children:
        if child.type in _LISTS:
            yield from _declarations(child)
        else:
            yield child


def _type_name(node: Node) -> Node:
    """The `List` of `(l *List[T])` and of `container.List`."""
    while inner := parts(node):
        node = inner[-1 if node.type in ("parameter_declaration", "qualified_type") else 0]
    return node
