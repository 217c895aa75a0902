"""When words may go or come, since the text says the same. docs/care.md lists these exceptions."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from html import unescape

from tidyhook.compare.pieces import EMOJI, Exchange, Piece, Standing
from tidyhook.context.error import ErrorContext
from tidyhook.text.code import is_debris
from tidyhook.text.hunks import bracket_balance
from tidyhook.text.lexing.roles import CLOSERS, STRINGS, Role
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.spelling import is_within
from tidyhook.text.verdict.flaws import twin_line

_SHORT_WORDS = "as at by do if in is of on or to".split()
"""Whoever types one of these means it, though it is one letter from another."""
_UNSHIFTED = {"9": "(", "0": ")"}
"""Keys that were pressed without Shift."""
_STRAY_KEYS = 2
_VALUES = (Role.NAME, Role.NUMBER, Role.CONSTANT, Role.SOFT_KEYWORD, *STRINGS)
_BEGINS_VALUE, _ENDS_VALUE = (*_VALUES, Role.GROUP_OPENER, Role.NEGATION), (*_VALUES, *CLOSERS)
_OPERAND = re.compile(r""" ?[\w("'$*/-]""")
_WHOLE_STRING = re.compile(r"""^[\s,]*(["'])[^"'\w,]+\1[\s,]*$""")
_ITEM = re.compile(r"[\w(\[{].*[\w)\]}]")
_BRANCHES = re.compile(r"\n* [\w./-]+\n+")
_FOREIGN_OPERATOR = re.compile(r"[\w)] ?(?:\*\*|//) ?[\w(]")
"""In `2 ** 3` and `a // b`, the mark was doubled on purpose."""
_DOES_SOMETHING = re.compile(r"[=:(<]")


def exception(context: ErrorContext, exchange: Exchange) -> int:
    """The number, from 1, of the first exception that the text shows. 0 if it shows none."""
    return next((n for n, holds in enumerate(_EXCEPTIONS, 1) if holds(context, exchange)), 0)


def lost_marks(context: ErrorContext, exchange: Exchange) -> list[Piece]:
    """The marks that go, with nothing in their place, though they say something of what follows.

    Those are the `-` of `-x`, the `#` of `#define`, the `:` of `"a:b"` and all of `"-"`. A doubled
    mark is none, nor a diff's `+`, nor one whose follower goes too, as in `${a}` → `a`.
    """
    text, going = context.tokens.text, {piece.offset for piece in exchange.gone}

    def is_lost(piece: Piece) -> bool:
        start, end = piece.offset, piece.offset + len(piece.text)
        is_doubled = text.endswith(piece.text, 0, start) or text.startswith(piece.text, end)
        if is_doubled and _FOREIGN_OPERATOR.search(text, max(start - 3, 0), end + 3):
            return True
        if piece.is_word or is_doubled or end in going or not piece.standing:
            return False
        if piece.standing == Standing.OPERATOR:
            in_margin = piece.text in "+>" and not text[line_start(text, start) : start].strip()
            is_twice = text[max(start - 4, 0) : start].rstrip().endswith(piece.text)
            is_twice = is_twice or text[end : end + 4].lstrip().startswith(piece.text)
            return bool(_OPERAND.match(text, end)) and not (
                in_margin or is_twice or piece.text == "."
            )
        is_sign = piece.standing == Standing.TEXT or piece.text in "#$@%&*-!~"
        return (
            is_sign
            and piece.text.isprintable()
            and bool(re.match(r"""["']?[\w{-]""", text[end : end + 2]))
        )

    if _WHOLE_STRING.search(exchange.deleted):
        return [piece for piece in exchange.gone if piece.standing == Standing.TEXT]
    return [] if exchange.come else [*filter(is_lost, exchange.gone)]


def _has_same_letters(context: ErrorContext, exchange: Exchange) -> bool:
    """`True` → `true`, `importos` → `import os`, `1,000` → `1000`, `&` → `&amp;`, `\\n` → ⏎.

    A word is split only beside a keyword, or into words that the text has: not into `lin k`.
    """

    def letters(text: str) -> str:
        return re.sub(
            r"\\[nrt]|[\W_]" if undoes_escapes else r"[\W_]",
            "",
            unicodedata.normalize("NFKC", unescape(text)),
        ).lower()

    def is_known(word: str) -> bool:
        return not word.isalpha() or bool(re.search(rf"\b{word}\b", context.tokens.text))

    gone, come = _words(exchange)
    if not (gone or come) or any(word >= EMOJI for word in gone):
        return False
    if (
        undoes_escapes := exchange.meant.count("\\") < exchange.typed.count("\\")
        or "\0" in exchange.typed
    ):
        return letters(exchange.typed) == letters(exchange.meant)
    is_split = 0 < len(gone) < len(come) and context.tokens.lexer.literals.keys().isdisjoint(come)
    if is_split and not all(map(is_known, come[:4])):
        return False
    is_reordered = {p.text for p in exchange.gone} & {p.text for p in exchange.come if p.is_word}
    return not is_reordered and letters(exchange.typed) == letters(exchange.meant)


def _is_same_number(_: ErrorContext, exchange: Exchange) -> bool:
    """`.5` → `0.5`, `0755` → `0o755`, `0x1A` → `26` and `10L` → `10`. `02134` is a code."""
    gone, come = _words(exchange)
    if len(gone) != 1 or len(come) != 1 or (re.match(r"0\d{3}", gone[0]) and come[0][0] != "0"):
        return False
    return bool(_values(gone[0]) & _values(come[0]))


def _is_respelt(context: ErrorContext, exchange: Exchange) -> bool:
    """`retrun` → `return`, `def` → `function`, and `*defualts` → a known `*defaults`."""
    lexer = context.tokens.lexer
    typed, meant = (
        " ".join(piece.text for piece in side) for side in (exchange.gone, exchange.come)
    )
    if meant in (*lexer.manifest.aliases.get(typed, ()), _UNSHIFTED.get(typed)):
        return True
    if not meant.isidentifier() or not typed.isidentifier() or typed in _SHORT_WORDS:
        return False
    if meant in lexer.literals:
        is_near = len(typed) > 1 and is_within(typed.lower(), meant.lower(), 1 + (len(meant) > 3))
        return is_near or typed == 2 * meant
    is_near = len(meant) > 3 and is_within(typed.lower(), meant.lower(), 1 + (len(meant) > 7))
    return is_near and context.tokens.text.count(typed) <= context.tokens.text.count(meant)


def _is_other_syntax(context: ErrorContext, exchange: Exchange) -> bool:
    """`if` gives way to `elif`, but no loop, exit or handler to a condition."""
    gone, come = ([p for p in side if p.is_word] for side in (exchange.gone, exchange.come))
    if not (gone and come) or any(p.standing > Standing.KEYWORD for p in (*gone, *come)):
        return False
    lexer, words = context.tokens.lexer, {gone[0].text, come[0].text}
    exits = {lexer.literals.get(word) in lexer.having(Role.EXIT) for word in words}
    handlers = {word in ("try", "except", "catch", "finally") for word in words}
    return len(exits) == len(handlers) == 1 and words not in ({"if", "while"}, {"if", "for"})


def _is_needless(context: ErrorContext, exchange: Exchange) -> bool:
    """The `and` of `if a and:` joins nothing, and a method needs no `function` before it."""
    if len(exchange.gone) != 1 or exchange.come:
        return False
    tokens = context.tokens
    at = tokens.at(exchange.gone[0].offset)
    if tokens.role(at) == Role.CONNECTIVE:
        return not (tokens.role(at - 1) in _ENDS_VALUE and tokens.role(at + 1) in _BEGINS_VALUE)
    is_member = (
        tokens.nesting.parents[at] >= 0 and tokens.spelling(min(at + 2, len(tokens) - 1)) == "("
    )
    return tokens.role(at) == Role.DEFINER and bool(
        is_member or tokens.role(at + 1) == Role.DEFINER
    )


def _is_copy(context: ErrorContext, exchange: Exchange) -> bool:
    """`return return a` → `return a`. A value may be meant twice: `[a a]`, `add(f(a) f(a))`.

    The copy stands beside its twin, unless the error is that it is there twice.
    """
    if exchange.come or not exchange.gone:
        return False
    text, first, last = context.tokens.text, exchange.gone[0], exchange.gone[-1]
    start, end = first.offset, last.offset + len(last.text)
    copy = _marks_and_words(text[start:end]).strip(",")
    is_phrase = any(piece.standing <= Standing.KEYWORD and piece.is_word for piece in exchange.gone)
    if not is_phrase and not _DOES_SOMETHING.search(copy):
        return False
    opener = context.tokens.nesting.parents[context.tokens.at(start)]
    is_listed = opener >= 0 and context.tokens.role(opener) in (Role.GROUP_OPENER, Role.LIST_OPENER)
    if is_listed and not is_phrase and _ITEM.fullmatch(copy) and not bracket_balance(copy):
        return False
    reach = 2 * (end - start) + 200
    before, after = map(
        _marks_and_words, (text[max(start - reach, 0) : start], text[end : end + reach])
    )
    is_beside = before.rstrip(",").endswith(copy) or after.lstrip(",").startswith(copy)
    near = text[max(start - reach, 0) : start] + " " + text[end : end + reach]
    if is_beside and {*re.findall(r"\w+", text[start:end])} <= {*re.findall(r"\w+", near)}:
        return True
    message = context.fault.message
    is_twin = message.startswith("duplicate") or bool(twin_line(message))
    return is_twin and copy in _marks_and_words(text[:start])


def _is_replaced(context: ErrorContext, exchange: Exchange) -> bool:
    """The last commit had these lines, and the edit put a new version beside them.

    That begins as they do, and has most of their words. The two cannot both be meant, as a list's
    items can: they leave a block open, or declare one name. In a merge, neither side is the newer.
    """
    old, start = exchange.typed, exchange.start
    if exchange.meant or context.sides or not context.committed or not old.endswith("\n"):
        return False
    if not (bracket_balance(old) or old.endswith(":\n") or twin_line(context.fault.message)):
        return False
    beside = (hunk for hunk in context.hunks if start + len(old) == hunk.start or hunk.end == start)
    words = re.findall(r"\w+", old)
    return f"\n{old}" in f"\n{context.committed}" and any(
        (new := re.findall(r"\w+", hunk.new))[:2] == words[:2]
        and not hunk.old
        and 4 * sum(word in new for word in words[:200]) >= 3 * len(words[:200])
        for hunk in beside
    )


def _is_debris(context: ErrorContext, exchange: Exchange) -> bool:
    """What a tool has left: `:wq`, a code fence, or the ` feat/search` of a conflict marker."""
    typed = exchange.typed
    is_branch = bool(context.sides and _BRANCHES.fullmatch(typed)) and not any(
        typed.strip() in map(str.strip, side.split("\n")) for side in context.sides
    )
    return not exchange.come and (is_debris(typed) or is_debris(exchange.deleted) or is_branch)


def _is_stray_key(context: ErrorContext, exchange: Exchange) -> bool:
    """A letter or two that the file has no use for, and that no word is beside: `go();x`."""
    gone, come = _words(exchange)
    if come or len(gone) != 1 or len(word := gone[0]) > _STRAY_KEYS or word in _SHORT_WORDS:
        return False
    if any(piece.text in "([{=" for piece in exchange.gone):  # `f()` is no slip of the finger
        return False
    text, piece = context.tokens.text, next(piece for piece in exchange.gone if piece.is_word)
    start, end = piece.offset, piece.offset + len(word)
    before = text[max(line_start(text, start), start - 100) : start].strip()[-1:]
    after = text[end : min(line_end(text, end), end + 100)].strip()[:1]
    is_item = before in (",", "(", "[", "{") and after  # the `id` of `{ ...rest, id }`
    is_value = context.language.is_data or (before and (after or text[start - 1] == " "))
    if is_item or (word[0].isdigit() and is_value):
        return False
    is_bare = (
        piece.standing in (Standing.NAME, Standing.KEY)
        and word not in context.tokens.lexer.literals
    )
    is_apart = not re.search(r"\w", before + after) and before not in (":", "=", ".")
    return is_bare and is_apart and not context.is_used_elsewhere(word)


def _is_supplied(context: ErrorContext, exchange: Exchange) -> bool:
    """The words that come are no choice of ours: the `repr` for backticks, a here-document's end.

    Nor is the second `a` of `a += 1` → `a = a + 1`, or a start tag that the file has elsewhere.
    """
    gone, come = _words(exchange)
    text, supplied = context.tokens.text, context.tokens.lexer.manifest.supplied
    head = text[line_start(text, exchange.start) : exchange.start] if exchange.gone else ""
    known = {*supplied, *re.findall(r"\w+", head[-200:])} - {
        *context.tokens.lexer.examples.values()
    }
    if not gone and len(come) == 1 and f"<{come[0]}>" in exchange.meant:
        return f"<{come[0]}>" in text
    if not gone and len(come) == 1 and re.search(rf"""<<[-~]?["']?{re.escape(come[0])}\b""", text):
        return True
    return not gone and known.issuperset(come)


_EXCEPTIONS: list[Callable[[ErrorContext, Exchange], bool]] = [
    _has_same_letters,
    _is_same_number,
    _is_respelt,
    _is_copy,
    _is_other_syntax,
    _is_needless,
    _is_debris,
    _is_stray_key,
    _is_supplied,
    _is_replaced,
]


def _words(exchange: Exchange) -> tuple[list[str], list[str]]:
    """Those that go, and those that come."""
    gone, come = ([p.text for p in side if p.is_word] for side in (exchange.gone, exchange.come))
    return gone, come


def _marks_and_words(text: str) -> str:
    return re.sub(r"""[\s"']+""", "", text)


def _values(number: str) -> set[float]:
    """What it may stand for: `010` is ten or eight. After a backslash, `x1b` is 27."""
    digits, found = re.sub("^x", "0x", number[:40].rstrip("lL")), set[float]()
    readers: list[Callable[[str], float]] = [
        float,
        lambda text: int(text, 0),
        lambda text: int(text, 8),
    ]
    for read in readers if digits[:1] in "0123456789." else ():
        with suppress(ValueError):
            found.add(read(digits))
    return found
