"""A file whose rest is missing. Any patch would only close it up."""

import re

from tidyhook.context.error import ErrorContext
from tidyhook.text.code import is_debris
from tidyhook.text.hunks import bracket_balance
from tidyhook.text.lexing.roles import BINDERS, CLOSERS, OPENERS, OPERATORS, Role
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_start
from tidyhook.text.splices import Patch

_WANT_MORE = (*OPERATORS, *BINDERS, *OPENERS, Role.ACCESSOR, Role.SEPARATOR, Role.HEADER)
_STRING = re.compile(r"""(["'])(?:\\.|(?!\1).)*+\1""")
_OPEN_TAG = re.compile(r"<[\w/][^<>]*+\Z|<\s*\Z")
_NEAR = 2000
_CLOSER = re.compile(
    r"""</[^>]*>|[)\]}]|\b(?:end|fi|done|esac)\b|\*/|-->|(["'`])\1{0,2}|(?<![-?])>"""
)


def is_cut_off(context: ErrorContext, patch: Patch) -> bool:
    """Whether the error is at the text's end, and more is missing there than one last closer."""
    tokens, text = context.tokens, context.tokens.text
    if (last := tokens.written(len(tokens) - 2, -1)) < 0:
        return False
    end = len(text.rstrip())
    last_line = line_start(text, end)
    added = "".join(new for start, _, new in patch if start >= tokens.ends[last])
    if tokens.starts[context.error_token] < min(last_line, tokens.starts[last]):
        return _takes_in_the_rest(context, patch, added)
    if patch and all(is_debris(text[a:b]) and not new for a, b, new in patch):
        return False
    closers = len(_CLOSER.findall(added))
    if closers > 1 or _lost_its_end(context) or _takes_in_the_rest(context, patch, added):
        return True
    is_unfinished = context.error_token >= last and _ends_in_mid_phrase(tokens, last)
    if is_unfinished or _ends_in_string(tokens, last_line):
        return True
    if context.language.is_data and _OPEN_TAG.search(text, max(end - _NEAR, 0)):
        return added != ">" or not text.startswith("</", text.rfind("<"))
    only_closes = len(patch) == 1 and bool(_CLOSER.match(added.lstrip()))
    return (
        _ends_inside(context, last, patch)
        and not only_closes
        and not _only_drops_closers(text, patch)
    )


def _ends_in_mid_phrase(tokens: Tokens, last: int) -> bool:
    """`add(a,` and `a +` do. The comma of a last `},` is only one too many."""
    if tokens.role(last) == Role.SEPARATOR:
        return bool(tokens.nesting.parents[last] >= 0) or tokens.role(last - 1) not in CLOSERS
    return tokens.role(last) in _WANT_MORE and not tokens.spelling(last).endswith((">", "++", "--"))


def _ends_in_string(tokens: Tokens, last_line: int) -> bool:
    """`f("ab` does, and needs two closers. `f("ab)` only lacks a quote."""
    line = _STRING.sub("", tokens.text[last_line:][-_NEAR:])
    is_inside = tokens.nesting.parents[tokens.at(last_line)] >= 0
    return bool(re.search("[\"']", line)) and bracket_balance(line) + bool(is_inside) > 0


def _ends_inside(context: ErrorContext, last: int, patch: Patch) -> bool:
    """Whether its last line is indented in a block that is still open.

    At the margin, it takes two open blocks and a patch of that line. A `});` may be lost far above.
    """
    tokens, end = context.tokens, len(context.tokens.text.rstrip())
    margin, openers = len(indentation(tokens.text, end)), tokens.open_brackets(len(tokens) - 1)
    above = [at for at in openers if tokens.lines[at] < tokens.lines[last]]
    is_in_element = context.language.is_data and tokens.text.startswith("<") and margin > 0
    is_at_end = not patch or patch[-1].end >= line_start(tokens.text, end)
    is_indented = any(tokens.nesting.anchors[at] < margin for at in above)
    return is_in_element or is_indented or (len(above) > 1 and is_at_end)


def _only_drops_closers(text: str, patch: Patch) -> bool:
    return bool(patch) and all(
        _CLOSER.fullmatch(text[a:b].strip()) and not new for a, b, new in patch
    )


def _takes_in_the_rest(context: ErrorContext, patch: Patch, added: str) -> bool:
    """A quote at the very end closes a string of several lines."""
    if not patch or added.strip() not in context.language.manifest.long_quotes:
        return False
    return "\n" in context.tokens.text[context.shown_at : patch[-1].start].strip()


def _lost_its_end(context: ErrorContext) -> bool:
    """Whether the last commit went on for some lines of code from where the text now ends."""
    hunk = context.hunks[-1] if context.hunks else None
    if not hunk or hunk.end < len(context.tokens.text) or not hunk.old.startswith(hunk.new[:-1]):
        return False
    return len(re.findall(r"\w.*\n", hunk.old[len(hunk.new) :])) > 1
