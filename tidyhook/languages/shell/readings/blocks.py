"""Blocks that end elsewhere than their indentation says, or not at all."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import pairwise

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
from tidyhook.text.readings.reading import Reading
from tidyhook.text.spelling import is_within
from tidyhook.text.splices import Splice

_CLOSERS = {"if": "fi", "do": "done", "case": "esac", "{": "}"}
_CLAUSES = {"if": ("then", "elif", "else"), "case": ("ARM_CLOSER",)}
_FOREIGN_CLOSERS = ("end", "endif")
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
        return False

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
        is_outer = any(
            each.depth == block.depth and _CLOSERS[each.name] == typed for each in self.open
        )
        is_typo = len(typed) > 1 and closer != "}" and is_within(typed.lower(), closer, 1)
        is_typo &= last_of_line(tokens, index) == index and typed not in ("if", "do")
        if is_outer or not (is_typo or typed in (*_CLOSERS.values(), *_FOREIGN_CLOSERS)):
            return None
        title, splice = f"replace {typed!r} with {closer!r}", instead(tokens, index, closer)
        return guess(title, splice)
