"""What the reranker sees of a candidate: a row of integers. -1 stands for 'does not apply'."""

import re
import zlib
from collections.abc import Sequence

import numpy as np

from tidyhook.engine.arrays import CLOSES, OPENS, STRAY_CLOSER, TOO_SHALLOW, UNEVEN, Ints
from tidyhook.languages.nesting import Nesting, nesting, roles
from tidyhook.ranking import mistakes, ngrams
from tidyhook.ranking.scene import Candidate, Passages, Scene
from tidyhook.ranking.sites import CHANGE_FEATURES, Sites, category

# Features by the part of the model that they belong to, in order. A `#` marks a category.
_OF_CANDIDATE = {
    "edit": "edits insertions deletions readings cost spread invents needless guesses",
    "spelling": "all_taken",
    "compiles": "fitness",
    "position": "lines_spread breaks_left #message #culprit #before_culprit",
    "file": "tokens imbalance",
}
_OF_PASSAGE = {
    "n-gram": "runs brackets",
    "file": "own",
    "spacing": "stray_closers too_shallow uneven",
    "edit": "unbalance pair_size pair_items pair_lines",
}
_RELATIVE = {"n-gram": "score bracket_score both_scores rank", "edit": "extra_edits extra_cost"}

FEATURES = [
    (prefix + name.lstrip("#"), part, name.startswith("#"))
    for prefix, parts in [
        ("first_", CHANGE_FEATURES),
        ("last_", CHANGE_FEATURES),
        *(("", parts) for parts in (_OF_CANDIDATE, _OF_PASSAGE, _RELATIVE)),
    ]
    for part, names in parts.items()
    for name in names.split()
]
"""(name, part, whether it is a category) for each column."""
COLUMNS = {name: column for column, (name, _, _) in enumerate(FEATURES)}


def describe(scene: Scene, candidates: Sequence[Candidate], passages: Passages) -> Ints:
    """A row for each candidate."""
    sites, tokens = Sites(scene), scene.draft.tokens
    shared = _of_scene(scene)
    edit_sets = {frozenset(change[:3] for change in c.edits) for c in candidates}
    rows = []
    for candidate in candidates:
        edits = candidate.edits
        first, last = edits[0], edits[-1]
        keys = frozenset(change[:3] for change in edits)
        rows.append(
            [
                *sites.describe(first),
                *sites.describe(last),
                len(edits),
                sum(change.first == change.last for change in edits),
                sum(not change.kinds for change in edits),
                sum(change.reading is not None for change in edits),
                sum(change.cost for change in edits),
                last.first - first.first,
                scene.invents(edits),
                len(keys) > 1 and any(keys - {k} in edit_sets or {k} in edit_sets for k in keys),
                len(candidate.changes) - len(edits),
                sum(map(sites.taken, edits)),
                -1,  # filled in later, for the few that are patched and compiled
                tokens.lines[last.first] - tokens.lines[first.first],
                candidate.breaks_left,
                *shared,
            ]
        )
    own = np.array(rows, np.int32)
    sums, pairs = _of_passages(scene, passages)
    new, old = [c.passage for c in candidates], [c.original for c in candidates]
    gains = sums[new] - sums[old]
    edits_made, cost = own[:, COLUMNS["edits"]], own[:, COLUMNS["cost"]]
    mistake = cost * mistakes.SCALE
    # Any text is likelier without some of its tokens, which says nothing for deleting many.
    loses = np.maximum(own[:, COLUMNS["first_size"]], own[:, COLUMNS["last_size"]]) > 2
    runs, nested = (np.where(loses, np.maximum(gains[:, n], 0), gains[:, n]) for n in (0, 1))
    scores = mistake + runs, mistake + nested, 2 * mistake + runs + nested
    rank = np.argsort(np.argsort(scores[2], kind="stable"))
    relative = [column - column.min() for column in (*scores, rank, edits_made, cost)]
    gains[:, -1] = abs(own[:, COLUMNS["imbalance"]] + gains[:, -1])  # what is left of it
    return np.column_stack([own, gains, pairs[new], *relative]).astype(np.int32)


def _of_scene(scene: Scene) -> list[int]:
    tokens = scene.draft.tokens
    gist = re.sub(r"\d+|(?<=unexpected ).*|(?<=character ).*", "", scene.fault.message)[:40]
    counts = np.bincount(roles(tokens.lexer)[tokens.kinds], minlength=CLOSES + 1)
    return [
        zlib.crc32(gist.encode(errors="replace")) % 255,
        category(tokens.kinds[scene.culprit]),
        category(tokens.kinds[scene.culprit - 1]),
        min(len(tokens), 150),
        counts[OPENS] - counts[CLOSES],
    ]


def _of_passages(scene: Scene, passages: Passages) -> tuple[Ints, Ints]:
    """Sums over each passage's tokens, and the measures of its last new pair of brackets."""
    model, words, plain = scene.model, passages.words, passages.kinds + 1
    token_roles = roles(scene.draft.tokens.lexer)[passages.kinds]
    brackets = nesting(token_roles, passages.margins, passages.leaders)
    own = ngrams.surprises(scene.own_ngrams, ngrams.last_words(plain), plain)
    runs = nested = own
    if model.run_table and model.bracket_table:
        runs = ngrams.surprises(model.run_table, ngrams.last_words(words), words)
        nested = ngrams.surprises(model.bracket_table, ngrams.open_brackets(words, brackets), words)
    opened = (token_roles == OPENS).astype(np.int32) - (token_roles == CLOSES)
    misfits = (brackets.misfits == kind for kind in (STRAY_CLOSER, TOO_SHALLOW, UNEVEN))
    columns = [
        np.add.reduceat(c, passages.offsets, dtype=np.int32)
        for c in (runs, nested, own, *misfits, opened)
    ]
    return np.column_stack(columns), _new_pairs(passages, brackets)


def _new_pairs(passages: Passages, brackets: Nesting) -> Ints:
    places = np.flatnonzero(passages.fresh & (brackets.partners >= 0))
    opener = np.minimum(places, brackets.partners[places])
    closer = np.maximum(places, brackets.partners[places])
    lines = np.cumsum(passages.leaders)
    pairs = np.full((len(passages.offsets), 3), -1, np.int32)
    measures = closer - opener, brackets.items[closer], lines[closer] - lines[opener]
    pairs[np.searchsorted(passages.offsets, places, "right") - 1] = np.column_stack(measures)
    return pairs
