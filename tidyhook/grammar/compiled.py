"""Reads and compiles grammar files, and caches the result."""

import json
from pathlib import Path
from typing import Any, NamedTuple, Self

from tidyhook import cache
from tidyhook.grammar.definition import Definition, GrammarError, TokenClass
from tidyhook.grammar.network import Network, compile_network


class Grammar(NamedTuple):
    """What the lexer and the engine need of a grammar."""

    definition: Definition
    network: Network

    def as_data(self) -> list[Any]:
        """The grammar as JSON can hold it, without the rules that the network was made from."""
        tokens = {name: vars(token) for name, token in self.definition.tokens.items()}
        return [tokens, self.definition.skips, self.definition.comments, self.network]

    @classmethod
    def from_data(cls, data: list[Any]) -> Self:
        tokens, skips, comments, network = data
        classes = {name: TokenClass(**token) for name, token in tokens.items()}
        return cls(Definition(tokens=classes, skips=skips, comments=comments), Network(*network))


def compile_grammar(definition: Definition) -> Grammar:
    """Compile a grammar, or fetch the result of an earlier run."""
    compiler = Path(__file__).with_name("network.py").read_bytes()
    key = f"network-{cache.digest(repr(definition).encode(errors='backslashreplace') + compiler)}"
    if stored := cache.read(key):
        return Grammar(definition, Network(*json.loads(stored)))
    try:
        network = compile_network(definition)
    except GrammarError as error:
        raise GrammarError(": ".join(map(str, [*definition.files[:1], error]))) from error
    cache.write(key, json.dumps(network).encode())
    return Grammar(definition, network)


def read_grammar(path: Path) -> Definition:
    """Read a grammar file, in the notation that its suffix names."""
    from tidyhook.grammar.ebnf import read_ebnf
    from tidyhook.grammar.tidy import read_tidy

    reader = {".ebnf": read_ebnf, ".tidy": read_tidy}.get(path.suffix.lower())
    if reader is None:
        raise GrammarError(f"{path}: the name of a grammar file ends in .ebnf or .tidy")
    return reader(path)


def load_grammar(path: Path) -> Grammar:
    """Read and compile a grammar file."""
    return compile_grammar(read_grammar(path))
