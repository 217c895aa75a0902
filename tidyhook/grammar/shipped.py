"""The grammars of the built-in languages, without the time that it takes to read their rules."""

import json
import os
import zlib
from pathlib import Path

from tidyhook import cache
from tidyhook.folders import GRAMMARS
from tidyhook.grammar.compiled import Grammar, load_grammar

_COMPILER = [Path(__file__).with_name(name) for name in ("ebnf.py", "network.py", "compiled.py")]


def shipped_grammar(path: Path) -> Grammar:
    """As `load_grammar`, but the definition may have only what a lexer needs, and no rules."""
    if not path.is_relative_to(GRAMMARS):
        return load_grammar(path)
    digest = 0
    for source in [*_COMPILER, *sorted(Path(GRAMMARS).glob("*/*.ebnf"))]:  # they import each other
        digest = zlib.crc32(source.read_bytes(), digest)
    key = f"grammar-{Path(os.path.relpath(path, GRAMMARS)).as_posix()}-{digest:08x}"
    if not (stored := cache.read(key)):
        cache.write(key, stored := json.dumps(load_grammar(path).as_data()).encode())
    return Grammar.from_data(json.loads(stored))
