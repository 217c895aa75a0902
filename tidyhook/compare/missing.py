"""Errors that come from missing or doubled text. Any small repair would only hide them."""

import re

from tidyhook.compare.cuts import is_cut_off
from tidyhook.compare.keys import repeated_key
from tidyhook.compare.orphans import hides_lost_opener
from tidyhook.context.error import ErrorContext
from tidyhook.context.misplaced import misplaced_brackets
from tidyhook.text.hunks import brackets_opened
from tidyhook.text.lexing.roles import STRINGS, Role
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.effects import Effect
from tidyhook.text.splices import Patch, spliced

_ELLIPSIS = re.compile(r"\.\.\.|…")
_PROMPT = re.compile(r"[ \t]*(?:\.\.\.:?)(?: |$)")
_OMISSION = re.compile(
    r"""(?:\.\.\.|…)\W{0,3}(?:the[ ])?(?:rest|existing|remaining|other|previous|same|more)\b
      | \b(?:rest|remainder)[ ]of[ ](?:the|your)[ ](?:code|file|class|function|method|config)
      | \b(?:rest|code)\b[\w ]{0,30}\b(?:unchanged|omitted|as[ ]before)\b""",
    re.IGNORECASE | re.VERBOSE,
)
_DIFF = re.compile(r"(?:^-(?!-).*\n)+(?:\+(?!\+).*\n)+", re.MULTILINE)
_SIGNATURE = re.compile(
    r"[ \t]*(?!(?:\} *)?(?:if|for|while|switch|else|elif|with|catch)\b)[^(\n]*\w ?\("
)
_DANGLING = re.compile(r" [-*/%]\n")
_LINES = re.compile(r"(?m)^(?=\W*\w+\W+\w)[\s\S]*\n")
"""Whole lines, with more on them than an `end`."""
_NEAR = 3000


def missing_text(
    context: ErrorContext, patch: Patch = (), effect: Effect | None = None
) -> str | None:
    """What is really wrong, given a patch for the error, or that it has none."""
    deletes_lines = any(
        _LINES.fullmatch(context.tokens.text, a, b) and not new for a, b, new in patch
    )
    if is_cut_off(context, patch):
        return "the file seems to be cut off"
    if _is_elided(context, patch):
        return "some text seems to have been left out, with '...' in its place"
    if _is_in_diff(context, patch):
        return "this looks like a pasted diff, with both the old and the new line"
    if not deletes_lines and _has_twin_headers(context):
        return "two versions of one line are here, as after a merge"
    if _is_unfinished(context, patch):
        return "a line seems to be unfinished"
    if _drops_comment_end(context, patch):
        return "the start of a comment seems to be missing"
    if (context.committed or not deletes_lines) and hides_lost_opener(context, patch):
        return "the line that opens a block seems to be missing"
    if effect and effect.repeated_keys:
        return "a key would be there twice, as after a merge"
    return repeated_key(context, patch)


def _is_elided(context: ErrorContext, patch: Patch) -> bool:
    """`...` stands for text, unless it is the prompt of a pasted Python session."""
    text, offset = context.tokens.text, context.shown_at
    start, end = line_start(text, offset), line_end(text, offset)
    line = text[max(start, offset - _NEAR) : min(end, offset + _NEAR)]
    if _OMISSION.search(line) and not _keeps_as_meant(context, patch, start, end):
        return True
    if patch and (brackets_opened(text, patch) or "pass" in patch[-1].text):
        spans = context.parsed.scan.comments(offset - _NEAR, offset + _NEAR)
        if any(_OMISSION.search(text, a, b) for a, b in spans):
            return True
    if (_PROMPT.match(line) and context.language.name == "python") or not _ELLIPSIS.search(line):
        return False
    if not patch:
        return context.language.is_data
    span = min(start, patch[0].start), max(end, patch[-1].end)
    before, after = text[span[0] : span[1]], spliced(text, patch, *span)
    is_quoted = context.language.is_data and (
        line.strip(", \t") in ("...", "…") or after.count('"..."') > before.count('"..."')
    )
    return is_quoted or len(_ELLIPSIS.findall(after)) < len(_ELLIPSIS.findall(before))


def _keeps_as_meant(context: ErrorContext, patch: Patch, start: int, end: int) -> bool:
    """Whether the line's dots lie in a string that was there, or spread a name: `g(...rest)`."""
    text, tokens = context.tokens.text, context.tokens
    found = _OMISSION.search(text, start, end)
    if not found or not patch or any(a < found.end() and found.start() < b for a, b, _ in patch):
        return False
    index = tokens.at(found.start())
    is_spread = tokens.spelling(index) == "..." and tokens.role(index + 1) == Role.NAME
    is_spread &= tokens.ends[index] == tokens.starts[index + 1] and not tokens.leaders[index]
    opened = (i for i in tokens.line_of(index) if i < index and tokens.role(i) == Role.OPEN_STRING)
    return is_spread or tokens.role(index) in STRINGS or any(True for _ in opened)


def _is_unfinished(context: ErrorContext, patch: Patch) -> bool:
    """The patch deletes the `/` of `a = b /⏎`, or lets `cart.` go on below a blank line."""
    tokens = context.tokens
    if any(_DANGLING.fullmatch(tokens.text, a, b + 1) and not new for a, b, new in patch):
        return True
    first = tokens.line_of(context.error_token).start
    last = tokens.written(first - 1, -1)
    is_apart = last >= 0 and tokens.lines[first] > tokens.lines[last] + 1
    is_kept = bool(patch) and patch[0].start > tokens.starts[first]
    return bool(is_apart and is_kept and tokens.role(last) == Role.ACCESSOR)


def _drops_comment_end(context: ErrorContext, patch: Patch) -> bool:
    """It deletes a `*/` that follows code, which was then meant to be commented out."""
    tokens, marks = context.tokens, context.language.manifest.block_comment[1:]
    return any(
        tokens.text[start:end].strip() in marks
        and not new.strip()
        and not tokens.text[max(start - 200, 0) : start].rstrip().endswith(tuple(marks))
        for start, end, new in patch
    )


def _is_in_diff(context: ErrorContext, patch: Patch) -> bool:
    """Lines that begin with `-`, and right below them lines that begin with `+`."""
    text, offset = context.tokens.text, context.shown_at
    places = [offset, *(splice.start for splice in patch[:2])]
    blocks = _DIFF.finditer(text, line_start(text, max(offset - _NEAR, 0)), offset + _NEAR)
    return any(block.start() <= place < block.end() for block in blocks for place in places)


def _has_twin_headers(context: ErrorContext) -> bool:
    """Two lines in a row open a block for the same thing: `def total(a):⏎def total(a, b):`."""
    tokens, text = context.tokens, context.tokens.text
    for place in (context.error_token, *misplaced_brackets(tokens, context.error_token)):
        start = line_start(text, int(tokens.starts[tokens.written(place, 1)]))
        if not start:
            continue
        upper = text[line_start(text, start - 1) : start - 1].rstrip()
        lower = text[start : line_end(text, start)].rstrip()
        are_headers = upper[-1:] in (":", "{") and upper[-1] == lower[-1:]
        if are_headers and upper != lower and _are_versions(upper, lower):
            return True
    return False


def _are_versions(upper: str, lower: str) -> bool:
    """They name one function, or else one of them only goes on where the other ends."""
    if indentation(upper, 0) != indentation(lower, 0) or len(upper.strip(" \t{[(")) < 3:
        return False
    if signature := _SIGNATURE.match(upper):
        return lower.startswith(signature[0])
    shorter, longer = sorted((line.rstrip(" :{)") for line in (upper, lower)), key=len)
    return longer.startswith(shorter) and not longer[len(shorter) :][:1].isalnum()
