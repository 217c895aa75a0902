"""All that the search needs of a package. It takes seconds to work out, so it is cached."""

import json
from pathlib import Path
from typing import NamedTuple

from tidyhook import cache
from tidyhook.grammar.compiled import Grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.grammar.network import compile_network
from tidyhook.languages.packaged.finding import Package, PackageError
from tidyhook.text.lexing.manifest import Manifest, read_manifest


class Description(NamedTuple):
    grammar: Grammar
    """From the cache, its definition comes without the rules."""
    manifest: Manifest
    classes: dict[int, str]
    ignores_case: bool
    has_directives: bool
    has_macros: bool
    """`Recovered` describes this field and the three above it."""
    neighbours: dict[str, tuple[list[int], list[int]]]
    """The terminals that can come before NEWLINE and INDENT, and those that can come after."""


def describe(package: Package, manifest_path: str | None) -> Description:
    """Recover the grammar. What a manifest of ours says goes before what is inferred."""
    from tidyhook.grammar.shapes import neighbours
    from tidyhook.languages.packaged import inferring
    from tidyhook.languages.packaged.blocks import part_trailing_words, word_pairs
    from tidyhook.languages.packaged.patterns import Patterns

    ours = read_manifest(manifest_path) if manifest_path else Manifest()
    patterns = Patterns(package)
    recovered, definition = patterns.recovered, patterns.definition()
    blocks = dict(ours.pairs.get("block", {})) or word_pairs(definition)
    part_trailing_words(definition, blocks)
    try:
        network = compile_network(definition)
    except GrammarError as error:
        raise PackageError(f"the grammar of {package.name} cannot be used: {error}") from error
    grammar = Grammar(definition, network)
    return Description(
        grammar,
        _merged(inferring.with_roles(patterns.marks, blocks, grammar), ours),
        recovered.classes,
        recovered.ignores_case,
        recovered.has_directives,
        recovered.has_macros,
        {name: neighbours(network, name) for name in ("NEWLINE", "INDENT")},
    )


def _merged(inferred: Manifest, ours: Manifest) -> Manifest:
    """A table of ours adds to the inferred one, and any other value replaces it."""
    unset, values = Manifest(), inferred._asdict()
    for key, value in ours._asdict().items():
        if isinstance(value, dict):
            values[key] = {**values[key], **value}
        elif value != getattr(unset, key):
            values[key] = value
    return Manifest(**values)


def cached_description(package: Package, manifest_path: str | None) -> Description:
    """The key covers the package's content, and our own code and data that read it."""
    here = Path(__file__).parent
    ours = [*sorted(here.glob("*.py")), *sorted(here.parents[1].glob("grammar/*.py"))]
    ours.append(here.parent / "own" / "inferring.py")
    files = [*map(Path, filter(None, [*package.libraries, manifest_path])), *ours]
    content = b"".join(file.read_bytes() for file in files)
    key = f"{package.function}-{cache.digest(content)}"
    if not (stored := cache.read(key)):
        grammar, manifest, classes, *rest = describe(package, manifest_path)
        data = [grammar.as_data(), manifest._asdict(), [*classes.items()], rest]
        cache.write(key, stored := json.dumps(data, default=dict).encode())
    rules, keys, pairs, rest = json.loads(stored)
    return Description(Grammar.from_data(rules), Manifest(**keys), dict(pairs), *rest)
