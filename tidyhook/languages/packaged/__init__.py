"""A language that an installed tree-sitter package describes, and that its parser judges."""

from __future__ import annotations

from copy import copy
from functools import cache, cached_property, partial

from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.packaged.finding import find, manifest_path
from tidyhook.languages.packaged.judging import Judgement
from tidyhook.text.lexing.manifest import Manifest, read_manifest
from tidyhook.text.newlines import Newlines
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.engine.deadline import Deadline
    from tidyhook.engine.parser import Parser
    from tidyhook.grammar.compiled import Grammar
    from tidyhook.grammar.definition import Definition
    from tidyhook.languages.packaged.description import Description
    from tidyhook.languages.packaged.earlier import Earlier
    from tidyhook.languages.packaged.lexer import PackageLexer
    from tidyhook.languages.packaged.passing import PackageText
    from tidyhook.text.lexing.lexer import Leaves
    from tidyhook.text.verdict.flaws import Flaw, Strict

_MOST_ITEMS = 1000
"""In the mean stack of our parser. A grammar without its precedences can be very ambiguous."""


class PackageLanguage(Language):
    """`choice` is the value of the setting `tree-sitter`. Raises PackageError if it is unfit."""

    __slots__ = ("_earlier", "_last")  # all else is shared with the copies that `since` makes
    is_from_package = True
    encodings = Encodings.ANY

    def __init__(self, name: str, choice: str) -> None:
        self._package, self._manifest_path = find(choice), manifest_path(choice)
        super().__init__(name, self._package.folder)
        self.shipped_model = None
        self._reserved = read_manifest(self._manifest_path).reserved if self._manifest_path else ()
        self._earlier: Callable[[], list[Earlier]] = list
        self._last: Judgement | None = None

    def since(self, *earlier: str) -> PackageLanguage:
        """The language for one file, in which the errors of its earlier texts do not count."""
        from tidyhook.languages.packaged.earlier import Earlier

        language = copy(self)
        language.__dict__, language._last = self.__dict__, None
        texts = [Newlines(text).plain for text in earlier]
        language._earlier = cache(lambda: [Earlier(t, self._judged(t).errors) for t in texts])
        return language

    def __eq__(self, other: object) -> bool:
        """All files share one model, which is cached by language."""
        return isinstance(other, PackageLanguage) and vars(self) is vars(other)

    def __hash__(self) -> int:
        return id(vars(self))

    def count_old_errors(self, text: str) -> int:
        """How many errors of a text do not count, since an earlier text had them."""
        return len(self.judgement(Newlines(text).plain).old_errors)

    def fault(self, text: str) -> Fault | None:
        """Line ends of all kinds are put to the parser as `\\n`, as they are in a repair."""
        newlines = Newlines(text)
        fault = self.judgement(newlines.plain).fault
        return fault and Fault(newlines.saved(fault.offset), fault.message)

    def judgement(self, text: str) -> Judgement:
        """For a text with `\\n` line ends. The last is kept, as a search asks for it again."""
        if not (last := self._last) or last.text != text:
            last = self._judged(text, self._earlier())
        self._last = last
        return last

    def _judged(self, text: str, earlier: Sequence[Earlier] = ()) -> Judgement:
        return Judgement(text, self._package.function, self._reserved, earlier)

    def definition(self) -> Definition:
        """The rules, for the grammar commands. They are recovered anew, as the cache lacks them."""
        from tidyhook.languages.packaged.patterns import Patterns

        return Patterns(self._package).definition()

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        return self.fault

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        return ()

    def parse(self, text: str, deadline: Deadline | None = None) -> PackageText:
        from tidyhook.engine.deadline import NEVER
        from tidyhook.languages.packaged.layout import layout
        from tidyhook.languages.packaged.passing import passed_over
        from tidyhook.text.lexing.scan import Scan
        from tidyhook.text.lexing.tokens import line_ends

        judgement, parser, deadline = self.judgement(text), self.parser(), deadline or NEVER
        scan = Scan.of(self.lexer, text, deadline, self._leaves(judgement))
        by_grammar = partial(layout, parser=parser, neighbours=self._description.neighbours)
        laid_out = by_grammar if self.lexer.blanks else line_ends
        parsed = passed_over(scan, laid_out, parser, judgement, deadline)
        parsed.parse_anew = self.parse
        return parsed

    def _leaves(self, judgement: Judgement) -> Leaves:
        from tidyhook.languages.packaged.leaves import leaves_of

        return leaves_of(judgement, self.lexer, self._description)

    def parser(self) -> Parser:
        from tidyhook.engine.parser import Parser

        return Parser(self.tables, most_items=_MOST_ITEMS)

    def string_around(self, text: str, tag: int) -> int:
        """Any tag may be a slip, for all that we know of the language."""
        return tag

    def doubt(self, text: str, *offsets: int) -> str | None:
        from tidyhook.languages.packaged import macros

        found = self._description
        conditional = macros.conditional(text, offsets[0]) if found.has_directives else None
        return conditional or (macros.macro(text, *offsets) if found.has_macros else None)

    def continues(self, last: str, depth: int) -> bool:
        before, _ = self._description.neighbours["NEWLINE"]
        return depth > 0 or self.lexer.kinds[last] not in before

    @cached_property
    def _description(self) -> Description:
        from tidyhook.languages.packaged.description import cached_description

        return cached_description(self._package, self._manifest_path)

    @cached_property
    def manifest(self) -> Manifest:
        return self._description.manifest

    @cached_property
    def grammar(self) -> Grammar:
        return self._description.grammar

    @cached_property
    def lexer(self) -> PackageLexer:
        from tidyhook.languages.packaged.lexer import PackageLexer

        return PackageLexer(self._description, lambda text: self._leaves(self._judged(text)))
