"""A language that an installed tree-sitter package describes, and that its parser judges."""

from __future__ import annotations

from copy import copy
from functools import cached_property

from tidyhook.languages.base import Language
from tidyhook.languages.packaged.finding import find, manifest_path
from tidyhook.languages.packaged.judging import Judgement
from tidyhook.text.fault import Fault
from tidyhook.text.manifest import Manifest, read_manifest
from tidyhook.text.newlines import Newlines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from tidyhook.engine.arrays import Tables
    from tidyhook.engine.deadline import Deadline
    from tidyhook.engine.parser import Parser
    from tidyhook.grammar.compiled import Grammar
    from tidyhook.grammar.definition import Definition
    from tidyhook.languages.packaged.description import Description
    from tidyhook.languages.packaged.earlier import Earlier
    from tidyhook.languages.packaged.lexer import PackageLexer
    from tidyhook.languages.packaged.parsed import PackageText
    from tidyhook.text.flaws import Flaw, Strict
    from tidyhook.text.lexer import Leaves
    from tidyhook.text.reading import Reading as Reading
    from tidyhook.text.scan import Scan
    from tidyhook.text.tokens import Tokens as Tokens

_MOST_ITEMS = 1000
"""In the mean stack of our parser. A grammar without its precedences can be very ambiguous."""


class _Tools:
    """What the search needs, made once for all files. A check of valid text makes none of it."""

    def __init__(self, choice: str) -> None:
        self.package, self.manifest_path = find(choice), manifest_path(choice)
        self.reserved = read_manifest(self.manifest_path).reserved if self.manifest_path else ()

    @cached_property
    def description(self) -> Description:
        from tidyhook.languages.packaged.description import cached_description

        return cached_description(self.package, self.manifest_path)

    @cached_property
    def lexer(self) -> PackageLexer:
        from tidyhook.languages.packaged.lexer import PackageLexer

        return PackageLexer(self.description, lambda text: self.leaves(self.judgement(text)))

    def judgement(self, text: str, earlier: Sequence[Earlier] = ()) -> Judgement:
        return Judgement(text, self.package.function, self.reserved, earlier)

    def leaves(self, judgement: Judgement) -> Leaves:
        from tidyhook.languages.packaged.leaves import leaves_of

        return leaves_of(judgement, self.lexer, self.description)

    @cached_property
    def tables(self) -> Tables:
        from tidyhook.engine.tables import grammar_tables

        return grammar_tables(self.description.grammar.network)


class PackageLanguage(Language):
    """`choice` is the value of the setting `tree-sitter`. Raises PackageError if it is unfit."""

    is_from_package = has_any_encoding = True

    def __init__(self, name: str, choice: str) -> None:
        self._tools = _Tools(choice)
        super().__init__(name, self._tools.package.folder)
        self.shipped_model = None
        self._earlier_texts: Sequence[str] = ()
        self._last: Judgement | None = None

    def since(self, *earlier: str) -> PackageLanguage:
        language = copy(self)
        language._earlier_texts, language._last = earlier, None
        vars(language).pop("_earlier", None)
        return language

    def count_old_errors(self, text: str) -> int:
        return len(self.judgement(Newlines(text).plain).old_errors)

    @cached_property
    def _earlier(self) -> list[Earlier]:
        if not self._earlier_texts:
            return []
        from tidyhook.languages.packaged.earlier import Earlier

        texts = (Newlines(text).plain for text in self._earlier_texts)
        return [Earlier(text, self._tools.judgement(text).errors) for text in texts]

    def __eq__(self, other: object) -> bool:
        """All files share one model, which is cached by language."""
        return isinstance(other, PackageLanguage) and self._tools is other._tools

    def __hash__(self) -> int:
        return id(self._tools)

    def fault(self, text: str) -> Fault | None:
        """Line ends of all kinds are put to the parser as `\\n`, as they are in a repair."""
        newlines = Newlines(text)
        fault = self.judgement(newlines.plain).fault
        return fault and Fault(newlines.saved(fault.offset), fault.message)

    def judgement(self, text: str) -> Judgement:
        """For a text with `\\n` line ends. The last is kept, as a search asks for it again."""
        if not (last := self._last) or last.text != text:
            last = self._tools.judgement(text, self._earlier)
        self._last = last
        return last

    def definition(self) -> Definition:
        """The rules, for the grammar commands. They are recovered anew, as the cache lacks them."""
        from tidyhook.languages.packaged.grammar import recover_grammar
        from tidyhook.languages.packaged.patterns import Patterns
        from tidyhook.languages.packaged.table import read_table

        package = self._tools.package
        return Patterns(package.function, recover_grammar(read_table(package))).definition()

    def judge(self, broken: str) -> Callable[[str], Fault | None]:
        return self.fault

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        return ()

    def parse(self, text: str, deadline: Deadline | None = None) -> PackageText:
        from tidyhook.engine.deadline import NEVER
        from tidyhook.languages.packaged.passing import passed_over
        from tidyhook.text.scan import Scan

        judgement, parser = self.judgement(text), self.parser()
        leaves = self._tools.leaves(judgement)
        parsed = self._parsed(Scan.of(self.lexer, text, deadline or NEVER, leaves), parser)
        return passed_over(
            parsed, judgement, lambda scan: self._parsed(scan, parser), deadline or NEVER
        )

    def _parsed(self, scan: Scan, parser: Parser | None = None) -> PackageText:
        from functools import partial

        from tidyhook.languages.packaged.layout import layout
        from tidyhook.languages.packaged.parsed import PackageText
        from tidyhook.text.tokens import line_ends

        parser, neighbours = parser or self.parser(), self._tools.description.neighbours
        laid_out = partial(layout, parser=parser, neighbours=neighbours)
        parsed = PackageText(scan, laid_out if self.lexer.blanks else line_ends, parser)
        parsed.parse_anew = self.parse
        return parsed

    def parser(self) -> Parser:
        from tidyhook.engine.parser import Parser

        return Parser(self.tables, most_items=_MOST_ITEMS)

    def string_around(self, text: str, tag: int) -> int:
        """Any tag may be a slip, for all that we know of the language."""
        return tag

    def doubt(self, text: str, *offsets: int) -> str | None:
        from tidyhook.languages.packaged import macros

        found = self._tools.description
        conditional = macros.conditional(text, offsets[0]) if found.has_directives else None
        return conditional or (macros.macro(text, *offsets) if found.has_macros else None)

    def continues(self, last: str, depth: int) -> bool:
        before, _ = self._tools.description.neighbours["NEWLINE"]
        return depth > 0 or self.lexer.kinds[last] not in before

    @cached_property
    def manifest(self) -> Manifest:
        return self._tools.description.manifest

    @cached_property
    def grammar(self) -> Grammar:
        return self._tools.description.grammar

    @cached_property
    def lexer(self) -> PackageLexer:
        return self._tools.lexer

    @cached_property
    def tables(self) -> Tables:
        return self._tools.tables
