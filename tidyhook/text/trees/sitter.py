"""Running tree-sitter. A `grammar` is the name of the function that returns one."""

import math
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module

import tree_sitter

from tidyhook.memory import has_room
from tidyhook.text.lexing.manifest import Manifest
from tidyhook.text.offsets import Offsets, utf8

MAX_LEXED = 1 << 20
"""Longer texts are lexed by their patterns alone, as a tree takes some 30 times their memory."""
_MAX_DEPTH = 2000
_CHUNK = 1 << 10
"""Small, because a query copies a chunk each time that it looks at the text of a node."""
_STEPS_PER_BYTE, _READS_PER_BYTE = 0.05, 0.02
"""The reports of progress and the reads allowed, as recovery from errors can be quadratic."""
_STEPS_PER_CHECK, _ROOM = 256, 24 << 20
"""How often the parser asks whether there is memory left, and for how much."""


@cache
def _language(function: str) -> tree_sitter.Language:
    module, _, name = function.rpartition(".")
    return tree_sitter.Language(getattr(import_module(module), name)())


@cache
def _query(function: str, source: str) -> tree_sitter.Query:
    return tree_sitter.Query(_language(function), source)


def parse(grammar: str, data: bytes, *, recover: bool = False) -> tree_sitter.Node | None:
    """The root of the text's `tree`."""
    found = tree(grammar, data, recover=recover)
    return found.root_node if found else None


def tree(
    grammar: str,
    data: bytes,
    *,
    recover: bool,
    patience: int = 1,
    old: tree_sitter.Tree | None = None,
    logger: Callable[[tree_sitter.LogType, str], None] | None = None,
) -> tree_sitter.Tree | None:
    """None if tree-sitter does undue work, or meets an error and is not to recover from it."""
    steps, reads = 1000 + len(data) * _STEPS_PER_BYTE, 20_000 + len(data) * _READS_PER_BYTE
    is_cramped = False
    steps, reads = steps * patience, reads * patience

    def read(offset: int, _: object) -> bytes:
        nonlocal reads
        reads -= 1
        return data[offset : offset + _CHUNK] if reads > 0 else b""

    def gives_up(_: int, has_error: bool) -> bool:
        nonlocal steps, is_cramped
        steps -= 1
        is_cramped |= steps % _STEPS_PER_CHECK < 1 and not has_room(_ROOM)
        return steps < 0 or reads <= 0 or is_cramped or (has_error and not recover)

    parser = tree_sitter.Parser(_language(grammar))
    if logger:
        parser.logger = logger
    run = partial(parser.parse, progress_callback=gives_up)
    try:
        found = run(read, old) if old else run(read)
    except ValueError:
        if is_cramped:
            raise MemoryError from None
        return None
    is_whole, reads = reads > 0, math.inf  # nodes get their text through `read` as well
    return found if is_whole else None


def log(grammar: str, data: bytes, old: tree_sitter.Tree) -> list[str]:
    """The parser's steps through a text that it has parsed before. It skips most sound parts."""
    messages: list[str] = []
    tree(grammar, data, recover=True, old=old, logger=lambda _, message: messages.append(message))
    return messages


def captures(
    grammar: str, query: str, root: tree_sitter.Node, span: tuple[int, int] | None = None
) -> dict[str, list[tree_sitter.Node]]:
    """With a `span` of bytes, only the matches that overlap it."""
    cursor = tree_sitter.QueryCursor(_query(grammar, query))
    cursor.set_max_start_depth(_MAX_DEPTH)
    if span:
        cursor.set_byte_range(*span)
    return cursor.captures(root)


def _is_rubble(root: tree_sitter.Node) -> bool:
    """Whether some error node has so many children that a query would take quadratic time."""
    nodes = [root]
    for node in nodes:
        if node.is_error and node.child_count > _MAX_DEPTH:
            return True
        nodes += (child for child in node.children if child.has_error)
    return False


def leaves(manifest: Manifest, text: str) -> dict[int, tuple[int, str]]:
    """(end, node type) by start, for the manifest's leaves that hold no error."""
    if not manifest.leaves or len(text) > MAX_LEXED:
        return {}
    data = utf8(text)
    if (root := parse(manifest.tree_sitter, data, recover=True)) is None or _is_rubble(root):
        return {}
    query = f"[{' '.join(f'({name})' for name in manifest.leaves)}] @leaf"
    found = captures(manifest.tree_sitter, query, root).get("leaf", [])
    nodes = [node for node in found if not node.has_error]
    at = Offsets(text).characters
    return {at(node.start_byte): (at(node.end_byte), node.type) for node in nodes}
