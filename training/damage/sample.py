"""A valid text, with ways to pick a place in it."""

import random
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias, TypeVar

from tidyhook.languages.base import Language
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.splices import Splice

Item = TypeVar("Item")


class NoPlaceError(Exception):
    """The text has no place for this kind of mistake."""


class Sample:
    def __init__(self, language: Language, parsed: ParsedText, rng: random.Random) -> None:
        self.language = language
        self.parsed, self.rng, self.text, self.tokens = parsed, rng, parsed.text, parsed.tokens
        self.lexer, self.manifest = self.tokens.lexer, self.tokens.lexer.manifest
        self.starts, self.ends = self.tokens.starts.tolist(), self.tokens.ends.tolist()
        self.names = [self.lexer.names[kind] for kind in self.tokens.kinds.tolist()]
        self.written = [index for index, end in enumerate(self.ends) if end > self.starts[index]]

    def choice(self, items: Iterable[Item]) -> Item:
        if not (listed := list(items)):
            raise NoPlaceError
        return self.rng.choice(listed)

    def token(
        self, names: Iterable[str] = (), where: Callable[[int], object] = lambda _: True
    ) -> int:
        wanted = set(names)
        return self.choice(
            i for i in self.written if (not wanted or self.names[i] in wanted) and where(i)
        )

    def mostly(self, share: float, names: Iterable[str], where: Callable[[int], object]) -> int:
        """A token that meets the condition this often, if there is one."""
        if self.rng.random() < share:
            try:
                return self.token(names, where)
            except NoPlaceError:
                pass
        return self.token(names)

    def string(self, where: Callable[[str], object] = bool) -> tuple[int, int]:
        """The offsets of the quotes of a one-line string, chosen by its content."""

        def fits(index: int) -> bool:
            text = self.spelling(index)
            return text[0] in "'\"" and text[1] != text[0] and bool(where(text[1:-1]))

        index = self.token(["STRING"], fits)
        return self.starts[index], self.ends[index] - 1

    def comment(self) -> tuple[int, int]:
        spans = self.parsed.scan.comments(0, len(self.text))
        mark = self.manifest.line_comment or "\0"
        return self.choice(
            (a, b) for a, b in spans if self.text.startswith(f"{mark} ", a) and b > a + 4
        )

    def spelling(self, index: int) -> str:
        return self.text[self.starts[index] : self.ends[index]]

    def leads(self, index: int) -> bool:
        return bool(self.tokens.leaders[index])

    def ends_line(self, index: int) -> bool:
        following = self.tokens.written(index + 1, 1)
        return following == len(self.tokens) - 1 or self.leads(following)

    def margin(self, index: int) -> str:
        return indentation(self.text, self.starts[index])

    def line(self, index: int) -> tuple[int, int]:
        return line_start(self.text, self.starts[index]), line_end(self.text, self.starts[index])

    def replace(self, index: int, text: str) -> Splice:
        return Splice(self.starts[index], self.ends[index], text)

    def drop(self, index: int) -> Splice:
        """Remove a token, with its line if it is alone there, or else with a space beside it."""
        start, end = self.line(index)
        if self.text[start:end].strip() == self.spelling(index):
            return Splice(start, end + 1, "")
        start, end = self.starts[index], self.ends[index]
        if self.text[start - 1] == " " and self.text[end] in " \n" and not self.leads(index):
            start -= 1
        elif self.leads(index) and self.text[end] == " ":
            end += 1
        glued = (self.text[start - 1] + self.text[end]).isalnum()
        return Splice(start, end, " " * glued)


Damage: TypeAlias = Callable[[Sample], Sequence[Splice]]


def insert(offset: int, text: str) -> Splice:
    return Splice(offset, offset, text)
