"""Features of what each candidate does to the author's words."""

import re
from collections.abc import Sequence

from tidyhook.compare import Comparison
from tidyhook.compare.pieces import Piece, Standing
from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import ABSENT, Features, Group

FEATURES = Features[Batch, Ints | int]()
_NAME = re.compile(r"\w_\w|[a-z][A-Z]")


@FEATURES.measure(Group.LOSS)
def words_lost(batch: Batch) -> Ints:
    """Words that it deletes or moves, though no exception allows that."""
    return batch.each_comparison(lambda change: len(change.lost))


@FEATURES.measure(Group.LOSS)
def letters_deleted(batch: Batch) -> Ints:
    """The letters of all that it deletes or respells."""
    return batch.each_comparison(lambda change: sum(len(p.text) for p in change.gone if p.is_word))


@FEATURES.category(Group.LOSS)
def exception(batch: Batch) -> Ints:
    """Why its words may go or come."""
    return batch.each_comparison(lambda change: change.exception)


@FEATURES.category(Group.LOSS)
def standing_gone(batch: Batch) -> Ints:
    """The weightiest `Standing` among what it deletes, from 1."""
    return batch.each_comparison(lambda change: _weightiest(change.gone))


@FEATURES.category(Group.LOSS)
def standing_come(batch: Batch) -> Ints:
    """The same among what it writes."""
    return batch.each_comparison(lambda change: _weightiest(change.come))


@FEATURES.measure(Group.LOSS)
def invents(batch: Batch) -> Ints:
    """Whether it makes up a name or a value."""
    return batch.each_comparison(lambda change: change.invents)


@FEATURES.measure(Group.LOSS)
def cuts_value(batch: Batch) -> Ints:
    """Whether it edits the inside of what was typed as one value."""
    return batch.each_comparison(lambda change: change.cuts_value)


@FEATURES.measure(Group.LOSS)
def words_quoted(batch: Batch) -> Ints:
    """Words that it puts into a string."""
    return batch.each_comparison(lambda change: len(change.recasts.quoted))


@FEATURES.measure(Group.LOSS)
def names_quoted(batch: Batch) -> Ints:
    """Those among them that are spelt as only names are: `MAX_SIZE`, `rowCount`. Up to 3."""
    return batch.each_comparison(
        lambda change: min(sum(bool(_NAME.search(word)) for word in change.recasts.quoted[:40]), 3)
    )


@FEATURES.measure(Group.LOSS)
def words_commented(batch: Batch) -> Ints:
    """Words that it puts into a comment."""
    return batch.each_comparison(lambda change: len(change.recasts.commented))


@FEATURES.measure(Group.LOSS)
def words_unquoted(batch: Batch) -> Ints:
    """Words of strings and comments that it makes code."""
    return batch.each_comparison(lambda change: len(change.recasts.unquoted))


@FEATURES.measure(Group.LOSS)
def marks_quoted(batch: Batch) -> Ints:
    """How many more brackets and separators are in strings."""
    return batch.each_comparison(lambda change: change.recasts.marks_quoted)


@FEATURES.measure(Group.LOSS)
def new_prose(batch: Batch) -> Ints:
    """Whether it makes a string or comment that the author had not begun."""
    return batch.each_comparison(lambda change: change.recasts.is_new_prose)


@FEATURES.measure(Group.LOSS)
def unexcused_recasts(batch: Batch) -> Ints:
    """Whether it quotes, comments or uncomments words, though no exception allows that."""
    return batch.each_comparison(lambda change: bool(change.recasts.unexcused))


@FEATURES.measure(Group.LOSS)
def names_hidden(batch: Batch) -> Ints:
    """Words that it takes out of the code, though the code uses them elsewhere."""

    def count(change: Comparison) -> int:
        recast = change.recasts
        words = [*(piece.text for piece in change.lost), *recast.quoted, *recast.commented][:100]
        return sum(batch.context.is_used_elsewhere(word, words.count(word)) for word in words)

    return batch.each_comparison(count)


@FEATURES.measure(Group.LOSS)
def strangers_made(batch: Batch) -> Ints:
    """Words that it brings into the code, though the code has no use for them elsewhere."""
    known, literals = batch.context.counts, batch.context.tokens.lexer.literals

    def count(change: Comparison) -> int:
        names = (piece.text for piece in change.come if piece.standing == Standing.NAME)
        return sum(not known[w] and w not in literals for w in (*change.recasts.unquoted, *names))

    return batch.each_comparison(count)


@FEATURES.measure(Group.ODDITIES)
def oddities(batch: Batch) -> Ints:
    """Whether it brings in something from its language's table of what is hardly meant."""
    return batch.each_comparison(lambda change: change.oddity is not None)


@FEATURES.measure(Group.COMMIT)
def restores(batch: Batch) -> Ints | int:
    """Whether it gives back lines as the last commit had them."""
    if batch.context.committed is None:
        return ABSENT
    return batch.each_comparison(lambda change: change.restores)


def _weightiest(pieces: Sequence[Piece]) -> int:
    return max((piece.standing + 1 for piece in pieces), default=0)
