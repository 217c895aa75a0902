"""Our verdict beside each language's own, on mutants of real files and on our suggestions.

Usage: python -m benchmarks.mutants CORPUS LANGUAGE...
"""

import argparse
import difflib
import random
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TextIO

from benchmarks.references import SUFFIXES, complaints
from benchmarks.running import print_table
from tidyhook import run
from tidyhook.files.selection import Target
from tidyhook.results import Error, apply_repairs
from tidyhook.settings import Settings

_SIZES = range(200, 6000)
_FILES = 500
_TOKEN = re.compile(r"\w+|[=!<>&|+*?:.-]+|\S")
_FRONT_MATTER = re.compile(r"(?s)\A---.*?\n---.*?\n")
_LONGEST_RUN = 8


class Mutant(NamedTuple):
    path: Path
    original: str
    text: str


def _change_token(text: str, chance: random.Random) -> str:
    """Delete a token, put another of the file's before it or in its place, or swap two."""
    tokens = [*_TOKEN.finditer(text)]
    place = chance.randrange(len(tokens) - 1)
    token, following, other = tokens[place], tokens[place + 1], chance.choice(tokens)[0]
    swapped = following[0] + text[token.end() : following.start()] + token[0]
    new, last = chance.choice(
        [("", token), (f"{other} {token[0]}", token), (other, token), (swapped, following)]
    )
    return text[: token.start()] + new + text[last.end() :]


def _change_character(text: str, chance: random.Random) -> str:
    """Delete or double a character, or put a space or a line end before it."""
    at = chance.randrange(len(text))
    new = chance.choice(["", text[at] * 2, f" {text[at]}", f"\n{text[at]}"])
    return text[:at] + new + text[at + 1 :]


def _change_lines(text: str, chance: random.Random) -> str:
    """Delete or double a line or a run of them, or copy or move it, as merges and edits do."""
    lines = text.splitlines(keepends=True)
    start = chance.randrange(len(lines))
    end = start + chance.choice([1, chance.randint(2, _LONGEST_RUN)])
    moved = lines[start:end]
    lines[start:end] = chance.choice([[], moved, moved * 2])
    if "".join(lines) == text or chance.random() < 0.2:
        at = chance.randrange(len(lines) + 1)
        lines[at:at] = moved
    return "".join(lines)


_CHANGES: list[Callable[[str, random.Random], str]] = [
    _change_token,
    _change_token,
    _change_character,
    _change_lines,
    _change_lines,
]


def _mutable_length(language: str, text: str) -> int:
    """Only the front matter of Markdown is checked, so only that is mutated."""
    if language != "markdown":
        return len(text)
    return found.end() if (found := _FRONT_MATTER.match(text)) else 0


def _errors(language: str, mutant: Mutant, budget: float) -> tuple[Error, ...]:
    """As the command finds them in the file's bytes, which a coding line may contradict."""
    target = Target(f"case{SUFFIXES[language]}", language, data=mutant.text.encode(), is_alone=True)
    report = run.check_one(target._replace(assigned=True), Settings(budget=budget))
    return report.errors if report else ()


def mutants(root: Path, language: str, count: int, seed: int) -> list[Mutant]:
    """Mutants of short files that the reference accepts."""
    chance = random.Random(seed)
    paths = sorted(p for p in (root / language).rglob("*") if p.is_file())
    paths = [path for path in paths if path.stat().st_size in _SIZES]
    paths = chance.sample(paths, min(len(paths), _FILES, count))
    texts = [path.read_text("utf-8-sig", "replace") for path in paths]
    originals = [
        (path, text)
        for path, text, complaint in zip(paths, texts, complaints(language, texts), strict=True)
        if not complaint and len(_TOKEN.findall(text, 0, _mutable_length(language, text))) > 5
    ]
    made = []
    for path, text in chance.choices(originals, k=count):
        end = _mutable_length(language, text)
        made.append(Mutant(path, text, chance.choice(_CHANGES)(text[:end], chance) + text[end:]))
    return made


def _suggestions(language: str, mutant: Mutant) -> Iterator[Mutant]:
    """The text with each repair, and with the first repair of every other error."""
    errors = _errors(language, mutant, budget=2)
    for error in errors if all(error.repairs for error in errors) else ():
        others = [other.repairs[0] for other in errors if other is not error]
        for repair in error.repairs[0 if error is errors[0] else 1 :]:
            yield Mutant(mutant.path, mutant.text, apply_repairs(mutant.text, [repair, *others]))


def _counted(title: str, misses: Sequence[tuple[Mutant, str]], of: int, log: TextIO | None) -> str:
    """Write out the misses, each with its complaint, and return their share."""
    for mutant, complaint in misses if log else ():
        lines = mutant.original.split("\n"), mutant.text.split("\n")
        changes = [*difflib.unified_diff(*lines, n=1, lineterm="")][2:30]
        print(f"## {title}: {complaint}\n{mutant.path}", *changes, sep="\n", file=log)
    return f"{len(misses)} of {of:,} ({len(misses) / max(of, 1):.2%})"


def _row(language: str, args: argparse.Namespace) -> list[object]:
    made = mutants(args.corpus, language, args.count, args.seed)
    judged = [*zip(made, complaints(language, [mutant.text for mutant in made]), strict=True)]
    refused = [(mutant, complaint) for mutant, complaint in judged if complaint]
    passed = [pair for pair in refused if not _errors(language, pair[0], budget=0)]
    flagged = [
        (mutant, errors[0].message)
        for mutant, complaint in judged
        if not complaint and (errors := _errors(language, mutant, budget=0))
    ]
    suggested = [s for m, _ in refused[: args.suggestions] for s in _suggestions(language, m)]
    answers = complaints(language, [suggestion.text for suggestion in suggested])
    unsound = [(s, complaint) for s, complaint in zip(suggested, answers, strict=True) if complaint]
    return [
        language,
        _counted("passed", passed, len(refused), args.misses),
        _counted("flagged", flagged, len(made) - len(refused), args.misses),
        _counted("suggested", unsound, len(suggested), args.misses),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutants", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that benchmarks/corpora/ fills")
    parser.add_argument("languages", nargs="+", choices=SUFFIXES)
    parser.add_argument("--count", type=int, default=4000, help="mutants in each language")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--suggestions", type=int, default=0, help="repair so many of the refused")
    parser.add_argument("--misses", type=argparse.FileType("w"), help="write each disagreement")
    args = parser.parse_args()
    header = [
        "Language",
        "Refused, and not reported",
        "Accepted, and flagged",
        "Suggestions refused",
    ]
    print_table(header, (_row(language, args) for language in args.languages))


if __name__ == "__main__":
    main()
