"""Blocks that end elsewhere than their indentation says, or not at all."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile

from tidyhook.languages.shell.readings.guess import guess
from tidyhook.languages.shell.readings.lines import (
    after,
    below,
    depth,
    instead,
    last_of_line,
    margin,
    name_of,
)
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.spelling import is_within
from tidyhook.text.splices import Splice

_CLOSERS = {"if": "fi", "do": "done", "case": "esac", "{": "}"}
_CLAUSES = {"if": ("then", "elif", "else"), "case": ("ARM_CLOSER",)}
_FOREIGN_CLOSERS = ("end", "endif")
_STRAY_KEYS = 2
_AS_BRANCH = "replace 'if' with 'elif'"


@dataclass
class _Block:
    opener: int
    name: str
    depth: int
    branch: int
    """Its opener, or else its last `elif` or `else` so far."""
    is_indented: bool = False
    """Whether a line of that branch is deeper."""


def guesses(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """Each mending that the indentation calls for, and then all at once."""
    found = [*_Outline(tokens).mendings(error_token)]
    yield from reversed(found)
    ends = [each for each in found if each.title != _AS_BRANCH]
    splices = [splice for reading in ends for splice in reading.splices]
    if len(ends) > 1 and all(a.end <= b.start for a, b in pairwise(splices)):
        title = " and ".join(reading.title for reading in ends[:3]) + " and more" * (len(ends) > 3)
        yield guess(title, *splices)
    if all(each.title != "insert 'fi'" for each in found):
        yield from _last_place(tokens, error_token)


def _last_place(tokens: Tokens, error_token: int) -> Iterator[Reading]:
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
    yield guess("insert 'fi'", splice)


def _is_glued(word: str, closer: str) -> bool:
    """Whether a word is a closer and something more, as `fiecho` is and `file` is not."""
    rest = "." if closer == "}" else r"\W|[A-Z]|echo"
    return re.match(f"{closer}(?:{rest})", word) is not None


class _Outline:
    """Follows the blocks as the indentation has them."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.open = tokens, list[_Block]()

    def mendings(self, error_token: int) -> Iterator[Reading]:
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

    def _at_line(self, index: int) -> Generator[Reading, None, bool]:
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
                yield guess(_AS_BRANCH, instead(tokens, index, "elif"))
            yield self._closer(block, index)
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

    def _closer(self, block: _Block, index: int) -> Reading:
        """`if a; then⏎  b⏎c` → `if a; then⏎  b⏎fi⏎c`"""
        tokens, closer = self.tokens, _CLOSERS[block.name]
        last = tokens.written(index - 1, -1)
        if self._is_one_line(block, index) and name_of(tokens, last) != "HERE_TEXT":
            is_ended = name_of(tokens, last) in (";", "BACKGROUND")
            splice = after(tokens, last, f" {closer}" if is_ended else f"; {closer}")
        else:
            splice = below(tokens, last, margin(tokens, block.opener) + closer)
            comments = re.compile(rf"(?:\n[ \t]{{{len(margin(tokens, block.opener)) + 1},}}#.*)*")
            end = found.end() if (found := comments.match(tokens.text, splice.end)) else splice.end
            splice = Splice(end, end, splice.text)
        return guess(f"insert {closer!r}", splice)

    def _wrong_closer(self, block: _Block, index: int) -> Reading | None:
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
        return guess(title, splice)

    def _unglued(self, index: int, closer: str) -> Reading:
        """`fiNAME=a` → `fi⏎NAME=a`. A letter or two that stand alone are stray keys: `}f`."""
        tokens, end = self.tokens, int(self.tokens.starts[index]) + len(closer)
        rest = tokens.text[end : line_end(tokens.text, end)].rstrip()
        if len(rest) <= _STRAY_KEYS:
            splice = Splice(end, end + len(rest), "")
            return guess(f"delete {rest!r}", splice)
        splice = Splice(end, end, f"\n{margin(tokens, index)}")
        return guess(f"end the line after {closer!r}", splice)

    def _without_closer(self, index: int) -> Reading:
        """A closer that closes nothing."""
        tokens, offset = self.tokens, int(self.tokens.starts[index])
        start, end = line_start(tokens.text, offset), line_end(tokens.text, offset) + 1
        has_comment = tokens.text[start:end].strip() != tokens.spelling(index)
        splice = instead(tokens, index, "") if has_comment else Splice(start, end, "")
        return guess(f"delete {tokens.spelling(index)!r}", splice)
