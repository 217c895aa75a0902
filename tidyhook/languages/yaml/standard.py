"""The verdict of YAML 1.2, which allows some things that libyaml does not.

tree-sitter gives it. For a text that is too much for tree-sitter, libyaml does, with stand-ins.
"""

import re

from tree_sitter import Node

from tidyhook.languages.yaml.libyaml import syntax_fault
from tidyhook.languages.yaml.stand_ins import for_libyaml
from tidyhook.text.lexing.manifest import Manifest
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.trees import sitter
from tidyhook.text.verdict.fault import Fault

_TOO_DEEP = r"(?m)^[ ?:-]{100}(?<=[ ])|(?:[-?:] +){50}"
"""tree-sitter's scanner writes past its buffer at about 250 levels."""
_MAX_LINES = 32_000
"""It counts them in 16 bits."""
_CONTROL = r"[\0-\x08\x0b\x0c\x0e-\x1f]"
"""No YAML has these. tree-sitter takes a NUL for the end of the text."""
_UNDECIDED = "it has YAML 1.2 that libyaml lacks, and is too long or deep to be checked otherwise"


def standard_fault(manifest: Manifest, text: str, fault: Fault) -> Fault | None:
    """What remains of libyaml's fault. It gets a reason if there is no telling."""
    if re.search(_CONTROL, text):
        return fault
    _, left = for_libyaml(text, fault)
    if _is_within_limits(text):
        # Where it may recover from errors, tree-sitter gives up only for too much work.
        data = text.encode(errors="replace")
        root = sitter.parse(manifest.tree_sitter, data, recover=not left)
        if root is not None:
            return None if _is_sound(manifest, root, data) else fault
    elif left and _is_standard_line(manifest, text, left):
        return Fault(left.offset, left.message, _UNDECIDED)
    return left and fault


def _is_within_limits(text: str) -> bool:
    is_long = text.count("\n") > _MAX_LINES or len(text) > sitter.MAX_LEXED
    return not is_long and not re.search(_TOO_DEEP, text)


def _is_standard_line(manifest: Manifest, text: str, fault: Fault) -> bool:
    """Whether the line of a fault, taken alone, has that fault and is YAML 1.2: `: no key`."""
    line = text[line_start(text, fault.offset) : line_end(text, fault.offset)].lstrip(" ") + "\n"
    alone = syntax_fault(line)
    if not alone or alone.message != fault.message or "\t" in line or not _is_within_limits(line):
        return False
    root = sitter.parse(manifest.tree_sitter, line.encode(errors="replace"))
    return root is not None and not root.has_error


def _is_sound(manifest: Manifest, root: Node, data: bytes) -> bool:
    """Whether a tree has no error, and each alias has an anchor above it."""
    if root.has_error:
        return False
    query = "(anchor_name) @anchor (alias_name) @alias"
    for document in root.children:
        found = sitter.captures(manifest.tree_sitter, query, document)
        anchors = sorted(found.get("anchor", ()), key=lambda node: -node.start_byte)
        first = {data[slice(*node.byte_range)]: node.start_byte for node in anchors}
        for alias in found.get("alias", ()):
            if first.get(data[slice(*alias.byte_range)], alias.end_byte) > alias.start_byte:
                return False
    return True
