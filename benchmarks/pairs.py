"""Precision and time on real Python errors with their authors' fixes."""

import ast
import io
import json
import keyword
import math
import random
import statistics
import sysconfig
import tokenize
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from benchmarks.outcomes import (
    LENGTHS,
    Outcome,
    calibration_error,
    cells,
    likeliest_choices,
    within,
)
from benchmarks.running import patched, print_table, reports
from training.meaning import meaning


def read_pairs(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").split("\n") if line]


def _shape(text: str) -> list[str | int] | None:
    """Its tokens with names and literals erased, as in the papers. None if it does not parse."""
    if meaning("python", text) is None:
        return None
    return [
        token.string if token.type == tokenize.OP or keyword.iskeyword(token.string) else token.type
        for token in tokenize.generate_tokens(io.StringIO(text, newline=None).readline)
        if token.type not in (tokenize.COMMENT, tokenize.NL)
    ]


def _surroundings(count: int) -> list[tuple[str, str]]:
    """Modules of the standard library, each cut in two between top-level statements."""
    rng, halves = random.Random(0), []
    for path in sorted(Path(sysconfig.get_path("stdlib")).glob("*.py")):
        lines = path.read_text(encoding="utf-8").split("\n")
        if 500 <= len(lines) <= 2000:
            ends = [node.end_lineno for node in ast.parse("\n".join(lines)).body[2:-1]]
            halves += [("\n".join(lines[:n]) + "\n\n", "\n".join(lines[n:])) for n in ends[::7]]
    return rng.choices(halves, k=count)


def _outcome(pair: dict[str, Any], around: tuple[str, str], report: dict[str, Any]) -> Outcome:
    head, tail = around
    errors = report.get("errors", [])
    choices = likeliest_choices(errors)
    shapes = [_shape(patched(head + pair["broken"] + tail, repairs)) for _, repairs in choices]
    wanted = _shape(head + pair["fixed"] + tail)
    return Outcome(
        distance=pair["distance"],
        length=min(pair["tokens"] // 20, len(LENGTHS) - 1),
        rank=shapes.index(wanted) + 1 if wanted in shapes else math.inf,
        confidence=choices[0][0] if choices else None,
        unsound=shapes.count(None),
        complete=all(error["complete"] for error in errors),
        seconds=report.get("seconds", 0.0),
    )


def outcomes(path: Path, *, embed: bool = False) -> list[Outcome]:
    pairs = read_pairs(path)
    around = _surroundings(len(pairs)) if embed else [("", "")] * len(pairs)
    cases = [
        (p, (a, b))
        for p, (a, b) in zip(pairs, around, strict=True)
        if _shape(a + p["fixed"] + b) and not _shape(a + p["broken"] + b)
    ]
    found = reports(
        [head + pair["broken"] + tail for pair, (head, tail) in cases], ".py", "--top", "10"
    )
    return [_outcome(*case, report) for case, report in zip(cases, found, strict=True)]


def summary(results: Sequence[Outcome]) -> dict[str, str]:
    guessed = [(r.confidence, r.rank == 1) for r in results if r.confidence is not None]
    sure = [right for confidence, right in guessed if confidence >= 0.9]
    seconds = statistics.quantiles([result.seconds for result in results], n=20)
    shares = {
        "First suggestion is the author's": within(results, 1),
        "Among the first 3": within(results, 3),
        "Among the first 10": within(results, 10),
        "Repaired": len(guessed) / len(results),
        "Answered with confidence 0.9 or more": len(sure) / len(results),
        "First is the author's, of those": sum(sure) / max(len(sure), 1),
        "Calibration error, over five bins": calibration_error(guessed),
        "Search complete": sum(result.complete for result in results) / len(results),
    }
    return {name: f"{share:.3f}" for name, share in shares.items()} | {
        "Suggestions that do not parse": str(sum(result.unsound for result in results)),
        "Time per file, median and 95th percentile": ", ".join(
            f"{seconds[n] * 1e3:.0f} ms" for n in (9, 18)
        ),
    }


def main(path: Path, plot: Path | None) -> None:
    alone = outcomes(path)
    columns = summary(alone), summary(outcomes(path, embed=True))
    print_table(
        [f"{len(alone)} pairs", "As snippets", "Inside a module"],
        ([name, *(column[name] for column in columns)] for name in columns[0]),
    )
    print_table(
        ["Edits", *(f"{length} tokens" for length in LENGTHS)],
        (
            [distance, *(f"{within(cell, 1):.2f} ({within(cell, 10):.2f})" for cell in row)]
            for distance, row in cells(alone).items()
        ),
    )
    if plot:
        from benchmarks.plot import draw

        draw(alone, plot)
