"""The broken texts and their fixes that a model learns from."""

import json
import random
import re
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from tidyhook.languages.base import Language
from tidyhook.text.parsed import ParsedText
from training.damage import damaged
from training.damage.sample import Sample

FOLDS = 3


class Pair(NamedTuple):
    broken: str
    fixed: str
    source: str
    """`real`, `embedded`, or the kind of damage."""
    fold: int
    """A pair is searched with models that saw nothing of its fold."""
    weight: float
    committed: str | None = None
    rewritten: bool = False
    """Whether the fix changes so much that it says nothing of how sure a repair should be."""


def fold_of(name: str) -> int:
    return zlib.crc32(name.encode()) % FOLDS


def real_pairs(path: Path) -> list[Pair]:
    """Pairs with several edits are rare in the file, so they weigh more."""
    pairs = []
    for line in path.read_text(encoding="utf-8").split("\n"):
        if line:
            row = json.loads(line)
            broken, fixed = (re.sub(r"\r\n?", "\n", row[side]) for side in ("broken", "fixed"))
            broken, fixed = (
                text if text.endswith("\n") else f"{text}\n" for text in (broken, fixed)
            )
            weight = {1: 0.8, 2: 1.1, 3: 3.0}.get(row["distance"], 1.0)
            pair = Pair(broken, fixed, "real", fold_of(str(row["id"])), weight)
            pairs.append(pair._replace(rewritten=row["distance"] > 3))
    return pairs


def embedded_pairs(
    pairs: Sequence[Pair], hosts: Sequence[tuple[str, ParsedText]], share: float
) -> Iterator[Pair]:
    """Real mistakes set after other code, since real files are longer than snippets."""
    rng = random.Random(0)
    for pair in rng.sample(pairs, int(share * len(pairs))):
        head, tail = (parsed.text for _, parsed in rng.sample(hosts, 2))
        broken, fixed = (f"{head}\n{text}\n{tail}" for text in (pair.broken, pair.fixed))
        committed = _last_commit(broken, fixed, rng) if rng.random() < 0.6 else None
        yield pair._replace(
            broken=broken,
            fixed=fixed,
            source="embedded",
            weight=pair.weight / 2,
            committed=committed,
        )


def damaged_pairs(
    language: Language, parsed_texts: Sequence[tuple[str, ParsedText]], count: int, weight: float
) -> Iterator[Pair]:
    rng = random.Random(0)
    samples = [Sample(language, parsed, rng) for _, parsed in parsed_texts]
    folds = {parsed.text: fold_of(project) for project, parsed in parsed_texts}
    for _ in range(count):
        if made := damaged(samples, rng, most=3 if rng.random() < 0.15 else 1):
            kind, broken, fixed = made
            committed = _last_commit(broken, fixed, rng) if rng.random() < 0.5 else None
            yield Pair(broken, fixed, kind, folds[fixed], weight, committed)


def _last_commit(broken: str, fixed: str, rng: random.Random) -> str:
    """What git may have had: the mistake is mostly in or beside new lines, but can be old."""
    lines = (fixed if rng.random() < 0.6 else broken).split("\n")
    pairs = zip(broken.split("\n"), fixed.split("\n"), strict=False)
    site = next((number for number, (a, b) in enumerate(pairs) if a != b), len(lines))
    new = [rng.randrange(len(lines)) for _ in range(rng.randrange(3))]
    new += [max(site + rng.choice([-3, -1, 0, 0, 0, 1]), 0)] * (rng.random() < 0.6)
    for first in sorted(new, reverse=True):
        del lines[first : first + rng.choice([1, 1, 2, 4, 8, 20])]
    return "\n".join(lines)
