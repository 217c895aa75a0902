"""Running the product's search on a pair, and marking the candidates that the author chose."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from tidyhook.engine.arrays import Ints
from tidyhook.engine.deadline import NEVER
from tidyhook.languages.base import Language
from tidyhook.models.model import Model
from tidyhook.ranking.features.declaring import ABSENT, Group
from tidyhook.ranking.features.table import FEATURES
from tidyhook.repair.candidates.proposing import CandidateSet, propose, propose_remedies
from tidyhook.repair.options import Options
from tidyhook.repair.working import WorkingText
from tidyhook.text.hunks import hunks
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.splices import Splice, spliced
from tidyhook.text.verdict.flaws import Flaw
from training.meaning import meaning
from training.pairs import Pair, Source

_MAX_ERRORS = 5
_COMMIT_COLUMNS = [
    column for column, feature in enumerate(FEATURES) if feature.group == Group.COMMIT
]
_FIRST_CHARACTER = 0x100


class Example(NamedTuple):
    """One error."""

    pair: int
    rows: Ints
    identities: list[int]
    right: NDArray[np.bool_]
    """The candidates that lead towards the fix."""
    exact: bool
    """False for a pair's last error, if even the best choices do not add up to its fix."""
    has_commit: bool
    restored: NDArray[np.bool_]
    """The candidates whose words only the last commit could supply."""

    def without_commit(self) -> "Example":
        """Much as it would be outside a repository."""
        kept = ~self.restored
        kept |= not kept.any()
        rows = self.rows[kept]
        rows[:, _COMMIT_COLUMNS] = ABSENT
        identities = [self.identities[number] for number in np.flatnonzero(kept)]
        return self._replace(
            rows=rows, identities=identities, right=self.right[kept], has_commit=False
        )


def fixed_text(parsed: ParsedText, pair: Pair) -> ParsedText:
    """The author's fix, parsed by patching, which spares lexing a long file again."""
    splices = [Splice(hunk.start, hunk.end, hunk.old) for hunk in hunks(pair.fixed, parsed.text)]
    return parsed.patched(splices) if splices else parsed


def examples(language: Language, model: Model, number: int, pair: Pair) -> Iterator[Example]:
    working = WorkingText(language, model, language.parse(pair.broken), pair.committed, pair.sides)
    fixed = fixed_text(working.parsed, pair)
    mends_flaws = pair.source not in (Source.SNIPPET, Source.EMBEDDED)
    for _ in range(_MAX_ERRORS):
        if (working.is_valid and not mends_flaws) or not (
            found := next(_candidates(working), None)
        ):
            return
        best = (
            _nearest_by_lines(found, fixed) if language.name == "yaml" else _nearest(found, fixed)
        )
        patches = (found.patches[number] for number in best)
        adopted = next((p for p in patches if working.adopt(found.context, p, found.goal)), ())
        is_last = working.is_valid and not (mends_flaws and _first_flaw(working))
        is_same = not is_last or _is_same(language, working.parsed, fixed, pair.source)
        yield Example(
            pair=number,
            rows=found.rows.clip(-(2**15), 2**15 - 1).astype(np.int16),
            identities=[candidate.identity for candidate in found.candidates],
            right=np.isin(np.arange(len(found.rows)), best if adopted else []),
            exact=bool(adopted) and is_same,
            has_commit=working.committed is not None,
            restored=np.array(
                [
                    c.restores and any(p.is_word and p.standing for p in c.come)
                    for c in found.comparisons
                ]
            ),
        )
        if not adopted:
            return


def _candidates(working: WorkingText) -> Iterator[CandidateSet]:
    """For the next error, or else for the first flaw."""
    if not working.is_valid:
        yield from propose(working.next_error(), Options(), NEVER)
    elif flaw := _first_flaw(working):
        yield from propose_remedies(working.flaw_context(flaw), flaw.remedies)


def _first_flaw(working: WorkingText) -> Flaw | None:
    return next(iter(working.language.flaws(working.parsed.text)), None)


def _is_same(language: Language, ours: ParsedText, fixed: ParsedText, source: Source) -> bool:
    if language.name in ("yaml", "xml", "shell"):  # their terminals say little
        return meaning(language.name, ours.text) == meaning(language.name, fixed.text)
    if _squeezed(ours.text) == _squeezed(fixed.text) and language.lexer.indent < 0:
        return True
    if source in (Source.COMMIT, Source.BLOCK) and language.lexer.indent < 0:
        return meaning(language.name, ours.text) == meaning(language.name, fixed.text)
    return _shape(language.lexer, _spelt(ours)) == _shape(language.lexer, _spelt(fixed))


def _nearest(found: CandidateSet, fixed: ParsedText) -> list[int]:
    """Those that come nearest to the fix without a detour: by terminals, then by text."""
    parsed, lexer = found.context.parsed, found.context.tokens.lexer
    plain = _spelt(parsed)
    now, wanted = _shape(lexer, plain), _shape(lexer, _spelt(fixed))
    whole, distances = _distance(now, wanted), {}
    for number, candidate in enumerate(found.candidates):
        changes = candidate.changes
        if (
            candidate.is_decoded
            or max(changes[0].past - changes[0].first, len(changes[0].kinds)) < 100
        ):
            edits = [Splice(c.first, c.past, _characters(c.kinds)) for c in changes]
            shape = _shape(lexer, spliced(plain, edits))
        else:  # its change holds only the beginning
            shape = _shape(lexer, _spelt(parsed.patched(found.patches[number])))
        left = Levenshtein.distance(shape, wanted, score_cutoff=whole, score_hint=4)
        if left <= whole and left + _distance(now, shape) <= whole + _slack(left, whole):
            distances[number] = left
    least, wanted_text = min(distances.values(), default=0), _squeezed(fixed.text)
    texts = {n: spliced(parsed.text, found.patches[n]) for n, d in distances.items() if d == least}
    gaps = {n: _distance(_squeezed(text), wanted_text) for n, text in texts.items()}
    best = [number for number, gap in gaps.items() if gap == min(gaps.values())]
    return [n for n in best if texts[n].rstrip() == fixed.text.rstrip()] or best


def _nearest_by_lines(found: CandidateSet, fixed: ParsedText) -> list[int]:
    """Those that give the fix's data, or else leave the fewest lines unlike it, and spoil none.

    YAML's tokens say little: most of its repairs differ only in their strings' values.
    """
    text, wanted = found.context.tokens.text, meaning("yaml", fixed.text)
    texts = [spliced(text, patch) for patch in found.patches]
    whole = (n for n, each in enumerate(texts) if not found.context.language.judge(text)(each))
    if same := [n for n in whole if meaning("yaml", texts[n]) == wanted]:
        return [n for n in same if texts[n] == fixed.text] or same
    now, goal = _plain_lines(text), _plain_lines(fixed.text)
    total, left = Levenshtein.distance(now, goal), {}
    for number, lines in enumerate(map(_plain_lines, texts)):
        rest = Levenshtein.distance(lines, goal)
        if rest < total and rest + Levenshtein.distance(now, lines) <= total:
            left[number] = rest
    return [number for number, rest in left.items() if rest == min(left.values())]


def _plain_lines(text: str) -> list[str]:
    """Without what changes no data: comments, blank lines, and the kind of the outer quotes."""
    lines = (line.rstrip() for line in text.split("\n") if line.strip()[:1] not in ("", "#"))
    return [re.sub(r"(?<=[:-] )'(.*)'$", r'"\1"', line) for line in lines]


def _slack(left: int, whole: int) -> int:
    """A step that takes most of the way need not be straight, as closing a string is not."""
    return 2 if 3 * left < whole else 0


def _distance(first: str, second: str) -> int:
    return int(Levenshtein.distance(first, second, score_hint=4))


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _characters(kinds: object) -> str:
    return (np.asarray(kinds, "<u2") + _FIRST_CHARACTER).tobytes().decode("utf-16-le")


def _spelt(parsed: ParsedText) -> str:
    """A character for each terminal, as strings are quick to compare."""
    return _characters(parsed.tokens.kinds)


def _shape(lexer: Lexer, spelt: str) -> str:
    """Line ends count only where they decide the structure, and a string's fields not at all."""
    for family in ("FSTRING", "TEMPLATE"):
        if f"{family}_START" in lexer.kinds:
            start, end, string = _characters(
                [lexer.kinds[name] for name in (f"{family}_START", f"{family}_END", "STRING")]
            )
            spelt = re.sub(f"{start}[^{start}{end}]*{end}", string, spelt)
    if lexer.indent < 0 <= lexer.newline:
        return spelt.replace(_characters([lexer.newline]), "")
    return spelt
