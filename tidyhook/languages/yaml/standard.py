"""The verdict of YAML 1.2, which allows some things that libyaml does not. tree-sitter gives it."""

import re

from tidyhook.text import trees
from tidyhook.text.manifest import Manifest

_TOO_DEEP = r"(?m)^[ ?:-]{100}(?<=[ ])|(?:[-?:] +){50}"
"""tree-sitter's scanner writes past its buffer at about 250 levels."""
_MAX_LINES = 32_000
"""It counts them in 16 bits."""


def is_standard(manifest: Manifest, text: str) -> bool:
    if text.count("\n") > _MAX_LINES or len(text) > trees.MAX_LEXED or re.search(_TOO_DEEP, text):
        return False
    root = trees.parse(manifest.tree_sitter, text.encode(errors="replace"))
    if root is None or root.has_error:
        return False
    query = "(anchor_name) @anchor (alias_name) @alias"
    for document in root.children:
        found = trees.captures(manifest.tree_sitter, query, document)
        anchors = sorted(found.get("anchor", ()), key=lambda node: -node.start_byte)
        first = {node.text: node.start_byte for node in anchors}
        if any(first.get(a.text, a.end_byte) > a.start_byte for a in found.get("alias", ())):
            return False
    return True
