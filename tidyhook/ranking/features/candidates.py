"""Features of whole candidates. Each gives a value for every candidate, or one for them all."""

import re
import zlib
from collections.abc import Sequence
from itertools import islice

import numpy as np

from tidyhook.compare import OPENED
from tidyhook.context.changes import Change
from tidyhook.engine.arrays import STRAY_CLOSER, TOO_SHALLOW, UNEVEN, Ints
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import ABSENT, NO_TERMINAL, Features, Group
from tidyhook.text.lexing.roles import CLOSERS, OPENERS, PUNCTUATION

FEATURES = Features[Batch, Ints | int]()


@FEATURES.measure(Group.EDIT)
def edits(batch: Batch) -> Ints:
    """How many it makes."""
    return batch.each(len)


@FEATURES.measure(Group.EDIT)
def extra_edits(batch: Batch) -> Ints:
    """How many more than the candidate with the fewest."""
    return _above_least(batch.each(len))


@FEATURES.measure(Group.EDIT)
def insertions(batch: Batch) -> Ints:
    """Edits that replace nothing."""
    return batch.each(lambda edits: sum(edit.first == edit.past for edit in edits))


@FEATURES.measure(Group.EDIT)
def deletions(batch: Batch) -> Ints:
    """Edits that write nothing."""
    return batch.each(lambda edits: sum(not edit.kinds for edit in edits))


@FEATURES.measure(Group.EDIT)
def readings(batch: Batch) -> Ints:
    """Edits that are readings."""
    return batch.each(lambda edits: sum(edit.reading is not None for edit in edits))


@FEATURES.measure(Group.COSTS)
def cost(batch: Batch) -> Ints:
    """The sum of its edits' costs."""
    return batch.costs


@FEATURES.measure(Group.COSTS)
def extra_cost(batch: Batch) -> Ints:
    """How much more than the cheapest candidate's."""
    return _above_least(batch.costs)


@FEATURES.measure(Group.EDIT)
def spread(batch: Batch) -> Ints:
    """Tokens from its first edit to its last."""
    return batch.each(lambda edits: edits[-1].first - edits[0].first)


@FEATURES.measure(Group.EDIT)
def needless(batch: Batch) -> Ints:
    """Whether another candidate does with just one of its edits, or with all but one."""

    def effects(edits: Sequence[Change]) -> frozenset[object]:
        return frozenset((edit.first, edit.past, edit.kinds) for edit in edits)

    def has_smaller(edits: Sequence[Change]) -> bool:
        made = effects(edits)
        return len(made) > 1 and any(made - {one} in found or {one} in found for one in made)

    found = {effects(candidate.edits) for candidate in batch.candidates}
    return batch.each(has_smaller)


@FEATURES.measure(Group.SPELLING)
def all_taken(batch: Batch) -> Ints:
    """How many characters it deletes."""
    return batch.each(lambda edits: sum(edit.taken(batch.context.tokens) for edit in edits))


@FEATURES.measure(Group.POSITION)
def stops_left(batch: Batch) -> Ints:
    """See `Candidate.stops_left`."""
    return np.array([candidate.stops_left for candidate in batch.candidates], np.int32)


@FEATURES.measure(Group.POSITION)
def lookahead(batch: Batch) -> Ints:
    """See `Candidate.lookahead`."""
    return np.array([candidate.lookahead for candidate in batch.candidates], np.int32)


@FEATURES.measure(Group.POSITION)
def lookahead_behind(batch: Batch) -> Ints:
    """How much less that is than the best candidate's."""
    return _above_least(
        np.array([-candidate.lookahead for candidate in batch.candidates], np.int32)
    )


@FEATURES.category(Group.POSITION)
def message(batch: Batch) -> int:
    """A hash of the parser's message, without its numbers and the text that it quotes."""
    gist = re.sub(r"\d+|(?<=unexpected ).*|(?<=character ).*", "", batch.context.fault.message)
    return zlib.crc32(gist[:40].encode(errors="replace")) % NO_TERMINAL


@FEATURES.terminal(Group.POSITION)
def error_token(batch: Batch) -> int:
    """The terminal at which the text goes wrong."""
    return int(batch.context.tokens.kinds[batch.context.error_token])


@FEATURES.terminal(Group.POSITION)
def before_error(batch: Batch) -> int:
    """The terminal before that."""
    return int(batch.context.tokens.kinds[batch.context.error_token - 1])


@FEATURES.measure(Group.FILE)
def tokens(batch: Batch) -> int:
    """The length of the text, which tells a snippet from a file."""
    return min(len(batch.context.tokens), 150)


@FEATURES.measure(Group.FILE)
def imbalance(batch: Batch) -> int:
    """How many more brackets the text opens than it closes."""
    return batch.context.tokens.imbalance


@FEATURES.measure(Group.EDIT)
def imbalance_left(batch: Batch) -> Ints:
    """How many brackets lack a partner after it."""
    opened = batch.have(*OPENERS).astype(np.int32) - batch.have(*CLOSERS)
    return abs(batch.context.tokens.imbalance + _in_whole_text(batch, batch.growth(opened), OPENED))


@FEATURES.measure(Group.NGRAMS)
def runs(batch: Batch) -> Ints:
    """How much it adds to the surprise of the 5-gram."""
    return batch.run_surprise


@FEATURES.measure(Group.NGRAMS)
def brackets(batch: Batch) -> Ints:
    """How much it adds to the surprise of the bracket n-gram."""
    return batch.bracket_surprise


@FEATURES.measure(Group.NGRAMS)
def has_ngrams(batch: Batch) -> int:
    """Whether those two were learnt from other files. If not, they only repeat `nearby`."""
    return batch.context.model.runs is not None


@FEATURES.measure(Group.FILE)
def nearby(batch: Batch) -> Ints:
    """How much it adds to the surprise of the n-grams of the file and its last commit."""
    return batch.nearby_surprise


@FEATURES.measure(Group.FILE)
def nearby_behind(batch: Batch) -> Ints:
    """How much more that is than the least among the candidates with as few edits."""
    counts, surprise = batch.each(len), batch.nearby_surprise
    least = {count: surprise[counts <= count].min() for count in set(counts.tolist())}
    return surprise - np.array([least[count] for count in counts.tolist()], np.int32)


@FEATURES.measure(Group.EDIT)
def words_written(batch: Batch) -> Ints:
    """How many of its edits write a token that is no punctuation."""
    roles = batch.context.tokens.lexer.roles
    return batch.each(
        lambda edits: sum(
            not e.reading and roles[k] not in PUNCTUATION for e in edits for k in e.kinds
        )
    )


@FEATURES.measure(Group.COSTS)
def score(batch: Batch) -> Ints:
    """How far it is behind the best, by costs and the 5-gram."""
    return _above_least(batch.run_scores)


@FEATURES.measure(Group.COSTS)
def bracket_score(batch: Batch) -> Ints:
    """The same, by costs and the bracket n-gram."""
    return _above_least(batch.bracket_scores)


@FEATURES.measure(Group.COSTS)
def both_scores(batch: Batch) -> Ints:
    """The same, by the two together."""
    return _above_least(batch.run_scores + batch.bracket_scores)


@FEATURES.measure(Group.COSTS)
def rank(batch: Batch) -> Ints:
    """Its place by the two together, from 0."""
    return batch.ranks


@FEATURES.measure(Group.SPACING)
def stray_closers(batch: Batch) -> Ints:
    """How many more closers lead a line and are not under their opener's line."""
    return _misfits(batch, STRAY_CLOSER)


@FEATURES.measure(Group.SPACING)
def too_shallow(batch: Batch) -> Ints:
    """How many more brackets hold a line that is not indented."""
    return _misfits(batch, TOO_SHALLOW)


@FEATURES.measure(Group.SPACING)
def uneven(batch: Batch) -> Ints:
    """How many more brackets hold a line that is not indented like their first."""
    return _misfits(batch, UNEVEN)


@FEATURES.measure(Group.EDIT)
def pair_size(batch: Batch) -> Ints:
    """The tokens in the pair of brackets that it completes."""
    return batch.new_pair(lambda opener, closer: closer - opener)


@FEATURES.measure(Group.SPACING)
def misfits_left(batch: Batch) -> Ints:
    """How many brackets in the whole text defy the indentation after it, up to 20."""
    growth = sum(_misfits(batch, way) for way in (STRAY_CLOSER, TOO_SHALLOW, UNEVEN))
    return np.minimum(np.count_nonzero(batch.context.tokens.nesting.misfits) + growth, 20)


@FEATURES.measure(Group.FILE)
def stops(batch: Batch) -> int:
    """How many the text has, up to 8."""
    return len([*islice(batch.context.parsed.stops(), 8)])


@FEATURES.measure(Group.FILE)
def errors_above(batch: Batch) -> int:
    """How many are repaired or masked already."""
    return batch.context.earlier.total()


@FEATURES.measure(Group.POSITION)
def tokens_after(batch: Batch) -> int:
    """How many follow the error token, up to 30."""
    return min(len(batch.context.tokens) - 1 - batch.context.error_token, 30)


@FEATURES.measure(Group.COMMIT)
def parents(batch: Batch) -> int:
    """Two after a merge, and else one."""
    return len(batch.context.parents) or ABSENT


@FEATURES.measure(Group.COMMIT)
def hunks(batch: Batch) -> int:
    """In how many places the text differs from the last commit, up to 30."""
    return min(len(batch.context.hunks), 30) or ABSENT


@FEATURES.measure(Group.COMMIT)
def hunk_lines(batch: Batch) -> int:
    """How many lines the likeliest hunk has."""
    return next((hunk.new.count("\n") for hunk in batch.context.suspect_hunks), ABSENT)


@FEATURES.measure(Group.COMMIT)
def hunk_old_lines(batch: Batch) -> int:
    """How many it replaced."""
    return next((hunk.old.count("\n") for hunk in batch.context.suspect_hunks), ABSENT)


def _misfits(batch: Batch, way: int) -> Ints:
    return _in_whole_text(batch, batch.growth(batch.nesting.misfits == way), way)


def _in_whole_text(batch: Batch, growth: Ints, key: int) -> Ints:
    """A reading that was parsed whole has only a few tokens around it among the strings."""
    for number, comparison in enumerate(batch.comparisons):
        growth[number] = comparison.brackets[key] if comparison.brackets else growth[number]
    return growth


def _above_least(values: Ints) -> Ints:
    above: Ints = values - values.min()
    return above
