"""Repairs of realistic damage, in projects not trained on."""

import difflib
import json
import random
import statistics
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import json_repair
import tomli

from benchmarks.references import SUFFIXES, accepted
from benchmarks.running import patched, print_table, reports
from tidyhook import languages
from tidyhook.languages.base import Language
from training import corpus
from training.damage import damaged
from training.damage.sample import Sample
from training.trained import TRAINED

_LARGEST = 100_000


def _meaning(language: Language, text: str) -> object:
    """The data, or for code the tokens with their text. Layout and comments do not count."""
    if read := {"json": json.loads, "toml": tomli.loads}.get(language.name):
        with suppress(ValueError):
            return repr(read(text))
        return None
    tokens = language.parse(text).tokens
    counts = (tokens.ends > tokens.starts) | (tokens.lexer.indent >= 0)
    return [(tokens.kinds[i], tokens.spelling(i)) for i in range(len(tokens)) if counts[i]]


def cases(root: Path, language: Language, count: int) -> list[tuple[str, str, str]]:
    """(kind of mistake, broken, original), for damage that the reference parser rejects."""
    rng = random.Random(1)
    samples = [
        Sample(language, d, rng)
        for _, d in corpus.parsed_texts(
            corpus.files(root, language, "test"), language, _LARGEST, 4_000_000
        )
    ]
    made = [*filter(None, (damaged(samples, rng) for _ in range(count * 11 // 10)))]
    valid = accepted(language.name, [broken for _, broken, _ in made])
    return [case for case, is_valid in zip(made, valid, strict=True) if not is_valid][:count]


def _share(hits: Sequence[object]) -> str:
    return f"{100 * sum(map(bool, hits)) / len(hits):.1f}%"


def _repair_rows(
    root: Path, language: Language, count: int, misses: Path | None
) -> Iterator[list[object]]:
    made = cases(root, language, count)
    found = reports([broken for _, broken, _ in made], SUFFIXES[language.name], "--top", "1")
    firsts = [
        patched(broken, (e["repairs"][0] for e in errors))
        if errors and all(e["repairs"] for e in errors)
        else None
        for (_, broken, _), errors in zip(
            made, (report.get("errors") for report in found), strict=True
        )
    ]
    wanted = [_meaning(language, original) for _, _, original in made]
    restored = [
        t is not None and _meaning(language, t) == w for t, w in zip(firsts, wanted, strict=True)
    ]
    yield [
        language.name,
        len(made),
        _share([report.get("errors") for report in found]),
        _share(restored),
        _share([text == case[2] for text, case in zip(firsts, made, strict=True)]),
        _share(accepted(language.name, [text for text in firsts if text is not None])),
        f"{1000 * statistics.median(report.get('seconds', 0) for report in found):.0f} ms",
    ]
    if language.name == "json":
        theirs = [json_repair.repair_json(broken, ensure_ascii=False) for _, broken, _ in made]
        same = [_meaning(language, text) == data for text, data in zip(theirs, wanted, strict=True)]
        exact = [text == case[2] for text, case in zip(theirs, made, strict=True)]
        yield [
            "json, by json_repair",
            len(made),
            "",
            _share(same),
            _share(exact),
            _share(accepted(language.name, theirs)),
            "",
        ]
    if misses:
        with misses.open("a", encoding="utf-8") as file:
            for (kind, broken, original), first in zip(made, firsts, strict=True):
                if first != original:
                    print(f"## {language.name} {kind}", file=file)
                    for label, text in ("author", original), ("ours", first or broken):
                        lines = difflib.unified_diff(
                            broken.split("\n"), text.split("\n"), n=1, lineterm=""
                        )
                        print(label, *[*lines][2:], sep="\n", file=file)


def main(root: Path, names: Sequence[str], count: int, misses: Path | None) -> None:
    chosen = [languages.load(name) for name in names or sorted(SUFFIXES.keys() & TRAINED)]
    print_table(
        [
            "Language",
            "Damaged files",
            "Detected",
            "Original first",
            "Byte for byte",
            "First is valid",
            "Median time",
        ],
        (row for language in chosen for row in _repair_rows(root, language, count, misses)),
    )
