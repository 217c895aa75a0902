"""What the author wrote stays, in its role.

Harm is never applied. What authors often mean, but not always, is applied only with confidence.
"""

from collections.abc import Sequence

from tidyhook.ranking.changes import Change
from tidyhook.ranking.context import ErrorContext
from tidyhook.ranking.harm import harm, is_respelling, listed
from tidyhook.text.reading import Slip
from tidyhook.text.splices import Patch, spliced
from tidyhook.thresholds import LIKELY

_PUNCTUATION = (*"()[]{},;:", "=", "NEWLINE", "INDENT", "DEDENT", "pass")


def danger_to_words(
    context: ErrorContext, edits: Sequence[Change], patch: Patch, confidence: float
) -> str | None:
    """Why the repair may lose some of the author's text, or change what it says."""
    if _loses_comment(context, patch):
        return "it would delete a comment"
    dangers = [harm(context, edit) for edit in edits]
    dangers += (_risk(context, edit) for edit in edits if confidence < LIKELY)
    return next(filter(None, dangers), None)


def _risk(context: ErrorContext, edit: Change) -> str | None:
    loss, names = edit.loss(context.tokens), context.tokens.lexer.names
    if edit.reading and edit.reading.slip == Slip.RESTORE and loss.added:
        return "it may undo a change that you meant"
    if loss.deleted and not is_respelling(context, edit):
        return f"it may lose {listed(loss.deleted)}"
    if loss.is_certain and loss.commented:
        return "it may turn code into a comment"
    moved = loss.quoted + loss.unquoted
    # With a quote unpaired, some text changes its role whatever is done; but no name in use should.
    if moved and (loss.is_certain or sum(map(context.is_used_elsewhere, moved)) > len(moved) / 2):
        return "it may put code into a string, or text out of one"
    guessed = [names[kind] for kind in edit.kinds if names[kind] not in _PUNCTUATION]
    if guessed and not edit.reading and not loss.deleted:
        return f"it would only guess at {listed(guessed)}"
    return None


def _loses_comment(context: ErrorContext, patch: Patch) -> bool:
    """Whether the patch deletes words of a comment, be it one that this language does not have."""
    parsed, tokens = context.parsed, context.tokens
    foreign = tokens.lexer.kinds.get("FOREIGN_COMMENT")
    start, end = patch[0].start, patch[-1].end
    comments = parsed.scan.comments(start, end)
    for index in range(tokens.at(start), tokens.at(end) + 1):
        if tokens.kinds[index] == foreign:
            comments.append((int(tokens.starts[index]), int(tokens.ends[index])))
    for first, past in comments:
        touching = [splice for splice in patch if splice.start < past and first < splice.end]
        if touching:
            span = min(first, touching[0].start), max(past, touching[-1].end)
            words = parsed.text[first:past].lstrip("#/*").rstrip("*/")
            if words not in spliced(parsed.text, touching, *span):
                return True
    return False
