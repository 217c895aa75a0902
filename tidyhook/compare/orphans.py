"""Blocks whose first line is lost. Deleting their closer would make them always run."""

import numpy as np

from tidyhook.context.error import ErrorContext
from tidyhook.context.misplaced import misplaced_brackets
from tidyhook.engine.arrays import STRAY_CLOSER
from tidyhook.text.hunks import bracket_balance, brackets_opened
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.splices import Patch, Splice

_LONGEST_BLOCK = 3000


def hides_lost_opener(context: ErrorContext, patch: Patch) -> bool:
    """An indented block has its closer and no first line, and the patch gives it no header."""
    tokens, text = context.tokens, context.tokens.text
    places = {context.error_token, *misplaced_brackets(tokens, context.error_token)}
    above = [line for place in places if (line := _line_above_orphan(tokens, place)) is not None]
    if not above or not _could_have_lost_line(context):
        return False
    if not patch:
        return not context.language.is_data
    closers = (tokens.lexer.literals.get(text[start:end].strip()) for start, end, _ in patch)
    drops_word = any(
        k in tokens.lexer.openers and tokens.lexer.names[k].isalpha() for k in closers if k
    )
    opened = brackets_opened(text, patch) + drops_word  # such as `fi` or `end`
    if opened <= 0 or any(_drops_early_end(tokens, i, patch) for i in above):
        return False
    if context.language.is_data:
        return not any("{" in new or "[" in new for _, _, new in patch)
    return not any(_completes_header(tokens, splice) for splice in patch)


def _drops_early_end(tokens: Tokens, above: int, patch: Patch) -> bool:
    """The outermost block was closed above its last members, and the patch deletes that closer."""
    is_outermost = tokens.kinds[above] in tokens.lexer.openers and not tokens.margins[above]
    return is_outermost and any(start <= tokens.starts[above] < end for start, end, _ in patch)


def _could_have_lost_line(context: ErrorContext) -> bool:
    """The last commit had such a line. Without one, the indentation must be worth believing."""
    if context.committed is not None:
        gone = (set(hunk.old.split("\n")) - set(hunk.new.split("\n")) for hunk in context.hunks)
        unbalanced = (
            lines for lines, h in zip(gone, context.hunks, strict=True) if h.imbalance < 0
        )
        return any(bracket_balance(line) > 0 for lines in unbalanced for line in lines)
    tokens = context.tokens
    depth = len([*tokens.open_brackets(int(tokens.nesting.misfits.astype(bool).argmax()))])
    return int(np.count_nonzero(tokens.nesting.misfits)) <= 2 * depth + 1


def _completes_header(tokens: Tokens, splice: Splice) -> bool:
    """`if (x)` lacked its `{`. But after `x = f();`, a `{` makes a block that always runs."""
    if set(splice.text.strip()) - set("([{ ") or not splice.text.strip():
        return False
    if "{" not in splice.text:
        return True
    last = tokens.written(tokens.at(splice.start) - 1, -1)
    if tokens.spelling(last) in ("=", ":", ",", "(", "=>", "->"):
        return True
    leader = tokens.spelling(tokens.line_of(max(last, 0)).start)
    is_statement = (
        leader in ("return", "const", "let", "var") or leader not in tokens.lexer.literals
    )
    is_signature = "\n" not in splice.text and tokens.spelling(last) == ")"
    return tokens.spelling(last) not in (";", "{", "}") and (is_signature or not is_statement)


def _line_above_orphan(tokens: Tokens, closer: int) -> int | None:
    """If a closer ends indented lines that nothing opened, the first token of the line above."""
    nesting, margins = tokens.nesting, tokens.margins
    is_astray = nesting.misfits[closer] == STRAY_CLOSER or nesting.partners[closer] < 0
    if not (tokens.kinds[closer] in tokens.lexer.openers and tokens.leaders[closer] and is_astray):
        return None
    first = max(closer - _LONGEST_BLOCK, 0)
    leaders = (first + tokens.leaders[first:closer].nonzero()[0]).tolist()[::-1]
    depth = next((n for n, i in enumerate(leaders) if margins[i] <= margins[closer]), 0)
    if not depth:
        return None
    above, body = leaders[depth], leaders[depth - 1]
    step = margins[body] - margins[closer]
    if margins[above] < margins[closer]:  # it was the first line in the block around it
        return above if margins[closer] - margins[above] == step else None
    opens_body = nesting.parents[body] >= above
    return (
        None if opens_body or step < 2 - (tokens.text[tokens.starts[body] - 1] == "\t") else above
    )
