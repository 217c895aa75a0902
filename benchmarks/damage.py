"""False alarms on real files, and repairs of realistic damage, in projects not trained on."""

import difflib
import json
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import json_repair
import tomli

from benchmarks.running import patched, print_table, reports, write_all
from tidyhook import languages
from tidyhook.languages.base import Language
from training import corpus
from training.damage import damaged
from training.damage.sample import Sample

SUFFIXES = {
    "python": ".py",
    "json": ".json",
    "toml": ".toml",
    "javascript": ".js",
    "typescript": ".ts",
    "tsx": ".tsx",
    "java": ".java",
    "go": ".go",
    "rust": ".rs",
}
_HERE = Path(__file__).with_name("references")
_REFERENCES = {
    **{
        name: ["node", _HERE / "javascript.js", name]
        for name in ("javascript", "typescript", "tsx")
    },
    "java": ["java", _HERE / "Javac.java"],
    "go": ["go", "run", _HERE / "gofmt.go"],
    "rust": [sys.executable, _HERE / "rustfmt.py"],
}
_LARGEST = 100_000


def _accepted(language: Language, texts: Sequence[str]) -> list[bool]:
    """By the reference parser."""
    if language.name not in _REFERENCES:
        return [language.fault(text) is None for text in texts]
    with tempfile.TemporaryDirectory() as folder:
        files = {f"Case{n}{SUFFIXES[language.name]}": text for n, text in enumerate(texts)}
        paths = [str(path) for path in write_all(Path(folder), files)]
        listing = "".join(f"{path}\n" for path in paths)
        rejected = subprocess.check_output(_REFERENCES[language.name], input=listing, text=True)
    return [path not in rejected.splitlines() for path in paths]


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
        for _, d in corpus.parsed_texts(root, language, "test", _LARGEST, 4_000_000)
    ]
    made = [*filter(None, (damaged(samples, rng) for _ in range(count * 11 // 10)))]
    valid = _accepted(language, [broken for _, broken, _ in made])
    return [case for case, accepted in zip(made, valid, strict=True) if not accepted][:count]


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
        _share(_accepted(language, [text for text in firsts if text is not None])),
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
            _share(_accepted(language, theirs)),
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


def _valid_row(root: Path, language: Language) -> list[object]:
    texts = [text for _, text in corpus.files(root, language, "test")]
    projects = len([*(root / language.name / "test").iterdir()])
    alarms = sum(language.fault(text) is not None for text in texts)
    return [
        language.name,
        len(texts),
        projects,
        alarms,
        _share([language.parse(t).parses for t in texts]),
    ]


def main(root: Path, names: Sequence[str], count: int, misses: Path | None) -> None:
    chosen = [languages.load(name) for name in names or SUFFIXES]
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


def false_alarms(root: Path, names: Sequence[str]) -> None:
    print_table(
        ["Language", "Valid files", "Projects", "False alarms", "Accepted by the grammar alone"],
        (_valid_row(root, languages.load(name)) for name in names or SUFFIXES),
    )
