"""What a patch does to a text. Only the two texts tell that, and never how the patch was found."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from tidyhook.compare.oddities import new_oddity
from tidyhook.compare.pieces import Exchange, Piece, Standing, reader_of, windows
from tidyhook.compare.quoting import Recasts, recasts, shown
from tidyhook.compare.sameness import exception, lost_marks
from tidyhook.context.error import ErrorContext
from tidyhook.engine.arrays import STRAY_CLOSER, TOO_SHALLOW, UNEVEN
from tidyhook.text.code import is_debris, is_inside_value
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.effects import Effect
from tidyhook.text.splices import Patch, Splice, moved, spliced

OPENED = -1
_DELIMITS = re.compile(r"""["'`\\/#]""")
_EMPTY_VALUE = re.compile(r"""(?:^|[=:,(\[>] ?)(?:\(\)|\[\]|\{\})|(?<!["'])(?:""|'')(?!["'])""")
_WORDY_LINE = re.compile(r"\w.*")


class Comparison(NamedTuple):
    gone: Sequence[Piece]
    come: Sequence[Piece]
    lost: Sequence[Piece]
    """The words that go or move, or else the marks that go, though no exception allows it."""
    exception: int
    """The one that allows other words to go or come: see `sameness.exception`."""
    invents: bool
    """Whether a name or value comes that only the author can know: `x =` → `x = 0`."""
    restores: bool
    """Whether it gives back lines as the last commit had them."""
    cuts_value: bool
    """Whether it edits the inside of what was typed as one value, such as `9:30`."""
    recasts: Recasts
    oddity: str | None
    brackets: Mapping[int, int] | None
    """If the whole text was parsed: how many more are `OPENED`, and how many more are misfits."""
    effect: Effect | None

    @property
    def words_hidden(self) -> int:
        """How many it deletes, or takes out of the code with a new pair of quotes or a comment."""
        recast = self.recasts
        return len(self.lost) + (len(recast.quoted) + len(recast.commented)) * recast.is_new_prose

    @property
    def adds_statement(self) -> bool:
        """Whether what comes is like `rm b`, and not like `if a:`, `end` or `"b": {`."""
        standings = {piece.standing for piece in self.come if piece.is_word}
        has_values = not standings.isdisjoint((Standing.NAME, Standing.TEXT))
        return has_values and Standing.KEYWORD not in standings and self.come[-1].text not in "([{:"

    @property
    def loss(self) -> str:
        """What becomes of the lost words, as in "delete 'total'"."""
        words = [piece.text for piece in self.lost]
        is_moved = {piece.text for piece in self.come}.issuperset(words)
        return f"{'move' if is_moved else 'delete'} {shown(' '.join(words))}"


class Comparer:
    """Compares the candidates for one error, each once."""

    def __init__(self, context: ErrorContext) -> None:
        self._context, self._text = context, context.tokens.text
        self._reader = reader_of(context.tokens.lexer, is_data=context.language.is_data)
        self._known: dict[Patch, Comparison] = {}
        self._plain_exchange = cache(self._exchange)
        manifest = context.language.manifest
        marks = (manifest.line_comment, *manifest.block_comment, "<<", "[[")
        self._marks = [mark for mark in marks if mark]

    def of(self, patch: Patch, after: ParsedText | None = None) -> Comparison:
        """`after` is the patched text, if the caller has parsed it anyway."""
        if patch not in self._known:
            self._context.tokens.deadline.check()
            self._known[patch] = self._compared(patch, after)
        return self._known[patch]

    def _compared(self, patch: Patch, after: ParsedText | None) -> Comparison:
        context, text = self._context, self._text
        if after or any(map(self._may_requote, patch)):
            found, recast = self._by_lexing(patch, after)
        else:
            found, recast = [*map(self._plain_exchange, windows(text, patch))], Recasts()
        unexcused = [each for each, excuse in found if not excuse]
        words = [p for each in unexcused for p in each.gone if p.is_word and p.standing]
        restores = _gives_back_lines(context, patch)
        return Comparison(
            gone=[piece for each, _ in found for piece in each.gone],
            come=[piece for each, _ in found for piece in each.come],
            lost=words or [p for each in unexcused for p in lost_marks(context, each)],
            exception=max((excuse for _, excuse in found), default=0),
            invents=not restores and self._invents(patch, unexcused),
            restores=restores,
            cuts_value=any(is_inside_value(text, splice) for splice in patch[:8]),
            recasts=recast,
            oddity=None if restores else new_oddity(context.tokens.lexer, text, patch),
            brackets=_more_brackets(context.parsed, after) if after else None,
            effect=context.language.effect(context.tokens, context.error_token, patch),
        )

    def _may_requote(self, splice: Splice) -> bool:
        """Whether it could begin or end a string or a comment. If not, nothing need be lexed."""
        text, (start, end, new) = self._text, splice
        seam = text[max(start - 1, 0) : start] + new + text[end : end + 1]
        typed = text[max(start - 1, 0) : end + 1]
        is_marked = any(mark in seam or mark in typed for mark in self._marks)
        return is_marked or "\n" in text[start:end] or bool(_DELIMITS.search(text[start:end] + new))

    def _exchange(self, window: Splice) -> tuple[Exchange, int]:
        return self._excused(self._reader.exchange(self._context.parsed.scan, window, None, 0))

    def _excused(self, exchange: Exchange) -> tuple[Exchange, int]:
        has_words = any(p.is_word and p.standing for p in (*exchange.gone, *exchange.come))
        may_need_one = has_words or is_debris(exchange.deleted)
        return exchange, exception(self._context, exchange) if may_need_one else 0

    def _by_lexing(
        self, patch: Patch, after: ParsedText | None
    ) -> tuple[list[tuple[Exchange, int]], Recasts]:
        parsed = self._context.parsed
        new = after.scan if after else parsed.scan.patched(patch, parsed.stop_offset)
        found, kept = [], list[tuple[int, int]]()
        for window in windows(self._text, patch):
            origin = moved(window.start - 1, patch) + 1
            found.append(self._excused(self._reader.exchange(parsed.scan, window, new, origin)))
            kept += ((old, origin + at) for old, at in found[-1][0].kept)
        return found, recasts(self._context, self._reader, patch, new, kept)

    def _invents(self, patch: Patch, exchanges: Sequence[Exchange]) -> bool:
        """A soft keyword is a name, and an empty pair a value, only where a value could stand."""
        parsed, lexer = self._context.parsed, self._context.tokens.lexer
        come = [piece for each in exchanges for piece in each.come]
        if any(p.standing == Standing.NAME and p.text in lexer.literals for p in come):
            return True
        if any(p.is_word and p.standing >= Standing.NAME for p in come):
            return True
        soft = {lexer.names[kind] for kind in lexer.having(Role.SOFT_KEYWORD)} if come else ()
        for start, end, new in patch:
            is_called = re.search(
                r"(?:[\w)\]]|(?<![=-])>) *\Z", self._text[max(start - 20, 0) : start]
            )
            is_empty = _EMPTY_VALUE.search(new.strip()) and not (
                is_called and new.strip()[0] in "([{"
            )
            if is_empty and not _EMPTY_VALUE.search(self._text[start:end]):
                return True
            if new.strip() in soft and parsed.could_take(parsed.tokens.at(start), lexer.examples):
                return True
        return False


def with_idle_code(change: Comparison) -> Comparison:
    """For a patch after which more code has no effect. A closer or a quote only reveals that."""
    only_closes = change.come and not change.gone and all(p.text in ")]}" for p in change.come)
    if change.oddity or change.restores or only_closes or any(change.recasts):
        return change
    return change._replace(oddity="it would leave code that has no effect")


def _gives_back_lines(context: ErrorContext, patch: Patch) -> bool:
    """It takes out nothing that was typed since. Several lines were deleted on purpose."""
    text = context.tokens.text
    if context.committed is None or any(text[start:end].strip() for start, end, _ in patch):
        return False
    if any(len(_WORDY_LINE.findall(splice.text)) > 1 for splice in patch):
        return False
    span = line_start(text, patch[0].start), line_end(text, patch[-1].end)
    return context.committed_lines.issuperset(spliced(text, patch, *span).split("\n"))


def _more_brackets(before: ParsedText, after: ParsedText) -> dict[int, int]:
    def counts(tokens: Tokens) -> dict[int, int]:
        misfits = tokens.nesting.misfits
        found = {way: int((misfits == way).sum()) for way in (STRAY_CLOSER, TOO_SHALLOW, UNEVEN)}
        return found | {OPENED: tokens.imbalance}

    old = counts(before.tokens)
    return {key: count - old[key] for key, count in counts(after.tokens).items()}
