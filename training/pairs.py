"""The broken texts and their fixes that the models learn from."""

import json
import math
import random
import textwrap
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from tidyhook import languages
from tidyhook.languages.base import Language
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lines import likeness
from tidyhook.text.newlines import Newlines
from training import commits
from training.commits import FOLDS, Commit
from training.damage import blocks, damaged, merges
from training.damage.sample import Sample

_FAMILY_SIZE = 40
"""Beyond so many commits in a language, a family's weight grows only with their square root."""
_LARGEST_BLOCK = 100_000
_HISTORY_TRIES, _BLOCK_TRIES = 6, 25
_EXCERPT_TRIES, _LONGEST_EXCERPT = 6000, 500


class Source(Enum):
    COMMIT = "slips"
    BLOCK = "blocks"
    SNIPPET = "snippets"
    EMBEDDED = "snippets in other code"
    DAMAGE = "made-up damage"


class Pair(NamedTuple):
    broken: str
    fixed: str
    source: Source
    fold: int
    """A pair is searched and ranked with models that saw nothing of its fold."""
    weight: float
    """Within its source."""
    committed: str | None = None
    rewritten: bool = False
    """Whether the fix changes so much that it says nothing of how sure a repair should be."""
    family: str = ""
    """That of a commit."""
    sides: tuple[str, ...] = ()


def fold_of(name: str) -> int:
    """That of a family, or else one that the name decides."""
    family = commits.families().get(name)
    return family.fold if family and family.fold is not None else zlib.crc32(name.encode()) % FOLDS


def commit_pairs(folder: Path, language: str, source: Source) -> Iterator[Pair]:
    """The slips or the blocks. YAML also has the front matter of Markdown."""
    sort = "block" if source == Source.BLOCK else "slip"
    found = commits.open_commits(folder, language, sort)
    if language == "yaml":
        found += filter(None, map(_front_matter, commits.open_commits(folder, "markdown", sort)))
    sizes = Counter(commit.family for commit in found)
    for commit in (each for each in found if sort == "slip" or len(each.broken) < _LARGEST_BLOCK):
        broken, fixed = Newlines(commit.broken).plain, Newlines(commit.fixed).plain
        weight = min(1, math.sqrt(_FAMILY_SIZE / sizes[commit.family]))
        fold = commits.families()[commit.family].fold
        pair = Pair(broken, fixed, source, fold, weight, family=commit.family)
        yield _made_from(pair, commit.parents)


def _made_from(pair: Pair, parents: Sequence[str]) -> Pair:
    """The most similar parent stands for the last commit, as it does for a hook."""
    committed = max(parents, key=lambda text: likeness(text, pair.broken), default=None)
    return pair._replace(committed=committed, sides=tuple(parents) if len(parents) == 2 else ())


def _front_matter(commit: Commit) -> Commit | None:
    texts = commit.broken, commit.fixed, commit.before or ""
    regions = (languages.load("markdown").regions(text) for text in texts)
    broken, fixed, before = (
        next((r.code for r in own if r.language == "yaml"), None) for own in regions
    )
    is_of_yaml = broken and fixed and languages.load("yaml").fault(broken)
    return (
        commit._replace(broken=broken, fixed=fixed, before=before, other=None)
        if is_of_yaml
        else None
    )


def snippet_pairs(path: Path) -> Iterator[Pair]:
    """Pairs with several edits are rare in the file, so they weigh more."""
    for row in map(json.loads, filter(None, path.read_text(encoding="utf-8").split("\n"))):
        broken, fixed = Newlines(row["broken"]).plain, Newlines(row["fixed"]).plain
        weight = {1: 0.8, 2: 1.1, 3: 3.0}.get(row["distance"], 1.0)
        fold = fold_of(str(row["id"]))
        yield Pair(broken, fixed, Source.SNIPPET, fold, weight, rewritten=row["distance"] > 3)


def embedded_pairs(
    snippets: Sequence[Pair], hosts: Sequence[tuple[str, ParsedText]], share: float
) -> Iterator[Pair]:
    """Real mistakes set between other code, since real files are longer than snippets."""
    rng = random.Random(0)
    for pair in rng.sample(snippets, int(share * len(snippets))):
        head, tail = (parsed.text for _, parsed in rng.sample(hosts, 2))
        broken, fixed = (f"{head}\n{text}\n{tail}" for text in (pair.broken, pair.fixed))
        committed = f"{head}\n{tail}" if rng.random() < 0.3 else None
        yield pair._replace(broken=broken, fixed=fixed, source=Source.EMBEDDED, committed=committed)


def excerpts(
    language: Language, texts: Sequence[tuple[str, ParsedText]]
) -> list[tuple[str, ParsedText]]:
    """Valid texts of a few lines, as a new file has. Such a text has no habits to go by."""
    rng, found = random.Random(0), dict[str, str]()
    for _ in range(_EXCERPT_TRIES):
        project, parsed = rng.choice(texts)
        lines = parsed.text.splitlines(keepends=True)
        first, size = rng.randrange(len(lines)), rng.randint(1, 12)
        ends = lines[first : first + size], lines[first + size :][-rng.randint(1, 2) :]
        forms = "".join(ends[0]).rstrip(",\n") + "\n", "".join(ends[0] + ends[1])
        for text in (*map(textwrap.dedent, forms), "{\n" + forms[0] + "}\n")[
            : 2 + language.is_data
        ]:
            text = "<?php\n" * (language.name == "php") + text
            is_new = len(text) < _LONGEST_EXCERPT and text not in found
            if is_new and not language.fault(text) and len(language.parse(text).tokens) > 8:
                found[text] = project
    return [(project, p) for text, project in found.items() if (p := language.parse(text)).parses]


class _Damager:
    """Makes pairs of some valid texts, each in its project's fold."""

    def __init__(self, language: Language, texts: Sequence[tuple[str, ParsedText]]) -> None:
        self.language, self.rng = language, random.Random(0)
        self.samples = [Sample(language, parsed, self.rng) for _, parsed in texts]
        self._folds = {parsed.text: fold_of(project) for project, parsed in texts}

    def pair(self, broken: str, fixed: str, history_share: float = 0) -> Pair:
        """It gets a last commit this often."""
        has_history = history_share and self.rng.random() < history_share
        committed = _last_commit(self.language, broken, fixed, self.rng) if has_history else None
        return Pair(broken, fixed, Source.DAMAGE, self._folds[fixed], 1, committed)


def damaged_pairs(
    language: Language, texts: Sequence[tuple[str, ParsedText]], count: int
) -> Iterator[Pair]:
    damager = _Damager(language, texts)
    samples, rng = damager.samples, damager.rng
    for _ in range(count):
        if made := damaged(samples, rng, most=3 if rng.random() < 0.15 else 1):
            yield damager.pair(*made[1:], history_share=0.4)


def block_pairs(
    language: Language, texts: Sequence[tuple[str, ParsedText]], count: int
) -> Iterator[Pair]:
    """Damage to whole lines. A third as much comes from merges and edits, with their parents."""
    damager = _Damager(language, texts)
    samples, rng = damager.samples, damager.rng
    for _ in range(count):
        if made := damaged(samples, rng, weights=blocks.WEIGHTS, tries=_BLOCK_TRIES):
            yield damager.pair(*made[1:], history_share=0.3)
    for sample in rng.choices(samples, k=4 * count):
        if (found := merges.accident(sample)) and (count := count - 3) > 0:
            yield _made_from(damager.pair(found.broken, sample.text), found.parents)


def _last_commit(language: Language, broken: str, fixed: str, rng: random.Random) -> str:
    """What git may have had. The mistake is mostly in new lines, or else an accident."""
    pairs = zip(broken.split("\n"), fixed.split("\n"), strict=False)
    site = next((number for number, (a, b) in enumerate(pairs) if a != b), 0)
    for _ in range(_HISTORY_TRIES * (rng.random() < 0.8)):
        lines, size = fixed.split("\n"), rng.choice([1, 1, 1, 2, 3, 5, 8])
        first = max(site - rng.randrange(size), 0)
        del lines[first : first + size]
        if not language.fault(text := "\n".join(lines)):
            return text
    return fixed
