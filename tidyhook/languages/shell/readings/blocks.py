"""Blocks that end elsewhere than their indentation says, or not at all."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile

from tidyhook.languages.shell.readings.guess import Guess, guess
from tidyhook.languages.shell.readings.lines import (
    after,
    below,
    depth,
    indices_of,
    instead,
    last_of_line,
    margin,
    name_of,
)
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.reading import Slip
from tidyhook.text.spelling import is_within
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_CLOSERS = {"if": "fi", "do": "done", "case": "esac", "{": "}"}
_CLAUSES = {"if": ("then", "elif", "else"), "case": ("ARM_CLOSER",)}
_FOREIGN_CLOSERS = ("end", "endif")
_INDENTING_SHARE = 0.8
_STRAY_KEYS = 2
_COMPARISON = re.compile(
    r"""(?:el)?if +(\[\[? +\S+) +(?:==?|-eq) +(?:"[^"$]+"|[^\s$]+) +\]\]? *; *then"""
)


@dataclass
class _Block:
    opener: int
    name: str
    depth: int
    branch: int
    """Its opener, or else its last `elif` or `else` so far."""
    is_indented: bool = False
    """Whether a line of that branch is deeper."""


def guesses(tokens: Tokens, error_token: int) -> Iterator[Guess]:
    """Each mending that the indentation calls for, and then all at once."""
    found = [*_Outline(tokens).mendings(error_token)]
    yield from reversed(found)
    sure = [each.reading for each in found if each.has_witness]
    splices = [splice for reading in sure for splice in reading.splices]
    if len(sure) > 1 and all(a.end <= b.start for a, b in pairwise(splices)):
        title = " and ".join(reading.title for reading in sure[:3]) + " and more" * (len(sure) > 3)
        yield guess(Slip.CLOSE_LONG, title, *splices, has_witness=True)
    if all(each.reading.title != "insert 'fi'" for each in found):
        yield from _last_place(tokens, error_token)


def _last_place(tokens: Tokens, error_token: int) -> Iterator[Guess]:
    """Whatever the indentation, each `if` that is open can end just before the error."""
    openers = tokens.open_brackets(error_token)
    headers = [*takewhile(lambda opener: name_of(tokens, opener) == "if", openers)]
    last = tokens.written(error_token - 1, -1)
    if headers and (tokens.leaders[error_token] or error_token == len(tokens) - 1):
        splice = below(tokens, last, "\n".join(f"{margin(tokens, each)}fi" for each in headers))
    elif headers:
        splice = after(tokens, last, " fi;" if tokens.spelling(last) == ";" else "; fi")
    else:
        return
    yield guess(Slip.CLOSE_LONG, "insert 'fi'", splice, has_witness=False)


def _is_glued(word: str, closer: str) -> bool:
    """Whether a word is a closer and something more, as `fiecho` is and `file` is not."""
    rest = "." if closer == "}" else r"\W|[A-Z]|echo"
    return re.match(f"{closer}(?:{rest})", word) is not None


class _Outline:
    """Follows the blocks as the indentation has them."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.open = tokens, list[_Block]()
        headers = [
            i
            for i in indices_of(tokens, "then", "do", "in", "{")
            if tokens.leaders[tokens.written(i + 1, 1)]
        ]
        deeper = sum(depth(tokens, tokens.written(i + 1, 1)) > depth(tokens, i) for i in headers)
        self.indents = deeper >= max(_INDENTING_SHARE * len(headers), 1)
        """Whether this author indents blocks as a rule."""

    def mendings(self, error_token: int) -> Iterator[Guess]:
        tokens, leader = self.tokens, 0
        for index in range(error_token + 1):
            name, is_used = name_of(tokens, index), False
            starts_line = tokens.leaders[index] and name_of(tokens, index - 1) == "NEWLINE"
            if starts_line or index == len(tokens) - 1:
                tokens.deadline.check()
                leader = index
                is_used = yield from self._at_line(index)
            if is_used:
                continue
            if name in _CLOSERS:
                self.open.append(_Block(index, name, depth(tokens, leader), index))
            elif self.open and name == _CLOSERS[self.open[-1].name]:
                self.open.pop()
            elif self.open and name in ("elif", "else"):
                self.open[-1].branch, self.open[-1].is_indented = index, False

    def _at_line(self, index: int) -> Generator[Guess, None, bool]:
        """The mendings before a line. Returns whether they use up its first token."""
        tokens, name = self.tokens, name_of(self.tokens, index)
        own = depth(tokens, index) if index < len(tokens) - 1 else -1
        while self.open and own <= (block := self.open[-1]).depth and self._ends_at(block, index):
            if own == block.depth and (replacement := self._wrong_closer(block, index)):
                self.open.pop()
                yield replacement
                return True
            takes_elif = block.name == "if" and name_of(tokens, block.branch) != "else"
            if own == block.depth and name == "if" and takes_elif:
                yield from self._branch_or_end(block, index)
            else:
                yield self._closer(block, index, is_sure=True)
            self.open.pop()
        if self.open and own > self.open[-1].depth:
            self.open[-1].is_indented = True
        if name not in _CLOSERS.values() or last_of_line(tokens, index) != index:
            return False
        is_inner = not self.open or (
            own > self.open[-1].depth and not self._is_closed_in_line(self.open[-1], index)
        )
        if is_inner:
            yield self._without_closer(index)
        return is_inner

    def _branch_or_end(self, block: _Block, index: int) -> Iterator[Guess]:
        """An `if` stands under one that is open. Straight below its lines, it is mostly `elif`."""
        tokens, is_chain = self.tokens, self._compare_alike(block.branch, index)
        is_adjacent = tokens.lines[index] == tokens.lines[tokens.written(index - 1, -1)] + 1
        slip = Slip.ALIAS if is_chain or is_adjacent else Slip.MISSPELT
        splice = instead(tokens, index, "elif")
        yield guess(slip, "replace 'if' with 'elif'", splice, has_witness=is_chain)
        yield self._closer(block, index, is_sure=not is_chain and self._stands_apart(block, index))

    def _ends_at(self, block: _Block, index: int) -> bool:
        """Whether a line that is no deeper than a block's header is outside the block."""
        tokens, name = self.tokens, name_of(self.tokens, index)
        if index == len(tokens) - 1:
            return True
        is_level = depth(tokens, index) == block.depth
        is_own = name in (_CLOSERS[block.name], *_CLAUSES.get(block.name, ()))
        is_pattern = any(
            name_of(tokens, other) == "PATTERN_CLOSER" for other in tokens.line_of(index)
        )
        if is_own or (is_pattern and block.name == "case"):
            return not is_level and any(each.depth == depth(tokens, index) for each in self.open)
        header = int(tokens.nesting.parents[block.opener]) if block.name == "do" else block.opener
        closer = int(tokens.nesting.partners[header])
        if closer > index and tokens.is_matched(closer) and depth(tokens, closer) == block.depth:
            return False
        return block.is_indented or not is_level or self._is_one_line(block, index)

    def _is_one_line(self, block: _Block, index: int) -> bool:
        """Whether the branch has a command on its first line, and no other line: `if a; then b`."""
        last = last_of_line(self.tokens, block.branch)
        names = [name_of(self.tokens, other) for other in range(block.branch, last)]
        has_body = not {"then", "else", "do", "{"}.isdisjoint(names)
        return has_body and self.tokens.written(index - 1, -1) == last

    def _is_closed_in_line(self, block: _Block, index: int) -> bool:
        """Whether this closer is the block's own, for want of a later one at the block's depth."""
        tokens = self.tokens
        later = (i for i in range(index + 1, len(tokens) - 1) if tokens.leaders[i])
        outside = next((i for i in later if depth(tokens, i) <= block.depth), len(tokens) - 1)
        return name_of(tokens, outside) not in (_CLOSERS[block.name], *_CLAUSES.get(block.name, ()))

    def _closer(self, block: _Block, index: int, is_sure: bool) -> Guess:
        """`if a; then⏎  b⏎c` → `if a; then⏎  b⏎fi⏎c`"""
        tokens, closer = self.tokens, _CLOSERS[block.name]
        last = tokens.written(index - 1, -1)
        is_sure = is_sure and not self._has_as_text(closer, block.branch, index)
        if self._is_one_line(block, index) and name_of(tokens, last) != "HERE_TEXT":
            is_ended = name_of(tokens, last) in (";", "BACKGROUND")
            splice = after(tokens, last, f" {closer}" if is_ended else f"; {closer}")
            is_sure &= self.indents
        else:
            splice = below(tokens, last, margin(tokens, block.opener) + closer)
            comments = re.compile(rf"(?:\n[ \t]{{{len(margin(tokens, block.opener)) + 1},}}#.*)*")
            end = found.end() if (found := comments.match(tokens.text, splice.end)) else splice.end
            splice = Splice(end, end, splice.text)
            is_sure &= block.is_indented and self.indents
        return guess(Slip.CLOSE_LONG, f"insert {closer!r}", splice, has_witness=is_sure)

    def _has_as_text(self, closer: str, first: int, last: int) -> bool:
        """Whether the closer may be there, as a word or part of one: `a \\⏎fi`, `b}`, `fiecho`."""
        tokens = self.tokens
        words = [
            text for kind, text in tokens.spelt(first, last) if tokens.lexer.names[kind] == "WORD"
        ]
        is_inside = any(
            word == closer or (closer == "}" == word[-1] and "{" not in word) for word in words
        )
        return is_inside or _is_glued(tokens.spelling(last), closer)

    def _wrong_closer(self, block: _Block, index: int) -> Guess | None:
        """`while a; do⏎  b⏎fi` → `while a; do⏎  b⏎done`, and `fii` → `fi`"""
        tokens, closer, typed = self.tokens, _CLOSERS[block.name], self.tokens.spelling(index)
        if _is_glued(typed, closer):
            return self._unglued(index, closer)
        is_outer = any(
            each.depth == block.depth and _CLOSERS[each.name] == typed for each in self.open
        )
        is_typo = len(typed) > 1 and closer != "}" and is_within(typed.lower(), closer, 1)
        is_typo &= last_of_line(tokens, index) == index and typed not in ("if", "do")
        if is_outer or not (is_typo or typed in (*_CLOSERS.values(), *_FOREIGN_CLOSERS)):
            return None
        title, splice = f"replace {typed!r} with {closer!r}", instead(tokens, index, closer)
        return guess(Slip.MISSPELT, title, splice, has_witness=block.is_indented)

    def _unglued(self, index: int, closer: str) -> Guess:
        """`fiNAME=a` → `fi⏎NAME=a`. A letter or two that stand alone are stray keys: `}f`."""
        tokens, end = self.tokens, int(self.tokens.starts[index]) + len(closer)
        rest = tokens.text[end : line_end(tokens.text, end)].rstrip()
        if len(rest) <= _STRAY_KEYS:
            splice = Splice(end, end + len(rest), "")
            return guess(Slip.DEBRIS, f"delete {rest!r}", splice, has_witness=False)
        splice = Splice(end, end, f"\n{margin(tokens, index)}")
        return guess(Slip.SPLIT, f"end the line after {closer!r}", splice, has_witness=False)

    def _without_closer(self, index: int) -> Guess:
        """A closer that closes nothing. Below deeper lines, it is their header that is missing."""
        tokens, offset = self.tokens, int(self.tokens.starts[index])
        is_surplus = self.indents and depth(tokens, tokens.written(index - 1, -1)) <= depth(
            tokens, index
        )
        start, end = line_start(tokens.text, offset), line_end(tokens.text, offset) + 1
        has_comment = tokens.text[start:end].strip() != tokens.spelling(index)
        splice = instead(tokens, index, "") if has_comment else Splice(start, end, "")
        return guess(
            Slip.DOUBLED, f"delete {tokens.spelling(index)!r}", splice, has_witness=is_surplus
        )

    def _compare_alike(self, *headers: int) -> bool:
        """`if [ $a = 1 ]` and `if [ $a = 2 ]` exclude each other, as branches do."""
        text, starts = self.tokens.text, self.tokens.starts
        first, second = (_COMPARISON.match(text, int(starts[header])) for header in headers)
        return bool(
            first and second and first[1] == second[1] and first[0].removeprefix("el") != second[0]
        )

    def _stands_apart(self, block: _Block, index: int) -> bool:
        """Whether an `if` is hardly the block's `elif`: it follows a gap, and shares no name."""
        tokens = self.tokens
        above = tokens.written(index - 1, -1)
        first, second = (
            {
                *re.findall(
                    r"\$\{?(\w+)",
                    tokens.text[tokens.starts[i] : tokens.ends[last_of_line(tokens, i)]],
                )
            }
            for i in (block.branch, index)
        )
        return bool(tokens.lines[index] > tokens.lines[above] + 1) and first.isdisjoint(second)
