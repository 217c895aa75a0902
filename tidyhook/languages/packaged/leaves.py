"""The tokens of tree-sitter's tree that our patterns would read otherwise.

Above the first error they are all sound. Below it the parser may take code for a string, or a
keyword for a name, so only the likely ones count.
"""

import re
from collections.abc import Iterator

from tree_sitter import Node

from tidyhook.languages.packaged.description import Description
from tidyhook.languages.packaged.grammar import COMMENT_LEAF
from tidyhook.languages.packaged.judging import Judgement
from tidyhook.languages.packaged.lexer import PackageLexer
from tidyhook.text.lexing.lexer import COMMENT, Leaves
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lines import line_start

_PLAIN = frozenset("()[]{},;")
_AS_MEMBER = re.compile(r"(?<=[.:@$])\w|\w+[:=?!]")
"""`range.end` and `class: 1`"""
_BEGINS_STRING = re.compile(r"""\W{0,3}\w{0,2}["'`]|[%~/\\]""")
_RUNS_AWAY = re.compile(r"""(["'])(?!\1)[^\n]*\n.*\1[^\s,;.)\]}]""", re.DOTALL)
"""`"a)⏎ f("b`: the quote that ends it seems to begin another string."""
_MAX_STRAY_QUOTES = 3
_LINES_UNSURE = 3
"""How many lines above the first error the leaves may already be wrong."""


def leaves_of(judgement: Judgement, lexer: PackageLexer, description: Description) -> Leaves:
    """The leaves of a text. A quote without a partner would swap code and strings in all below it.

    So such a quote is blanked, and the text is parsed again.
    """
    text = judgement.text
    found = _Reader(judgement, lexer, description).leaves()
    for _ in range(_MAX_STRAY_QUOTES):
        strings = (at for at, (_, name) in found.items() if name == "STRING")
        runaways = (at for at in strings if _RUNS_AWAY.fullmatch(text, at, found[at][0] + 1))
        if not judgement.errors or (stray := next(runaways, None)) is None:
            break
        text = f"{text[:stray]} {text[stray + 1 :]}"
        judgement = Judgement(text, lexer.manifest.tree_sitter, ())
        found = _Reader(judgement, lexer, description).leaves()
    return found


class _Reader:
    def __init__(self, judgement: Judgement, lexer: PackageLexer, description: Description) -> None:
        self._judgement, self._lexer, self._description = judgement, lexer, description
        self._text = judgement.text
        self._unsure = judgement.fault.offset if judgement.fault else len(self._text)
        """Where the leaves cease to be sure."""
        for _ in range(_LINES_UNSURE if judgement.fault else 0):
            self._unsure = line_start(self._text, max(self._unsure - 1, 0))

    def leaves(self) -> dict[int, tuple[int, str]]:
        found: dict[int, tuple[int, str]] = {}
        text, lexer, at = self._text, self._lexer, self._judgement.offsets.characters
        is_ascii, literal = text.isascii(), lexer.literal
        for node in self._nodes():
            start, end = node.byte_range if is_ascii else map(at, node.byte_range)
            word = text[start:end]
            if word in _PLAIN or (word.isidentifier() and literal(word) is None):
                continue
            if not (stripped := word.strip()):
                continue
            start += word.index(stripped[0])
            end = start + len(stripped)
            if not (name := self._terminal(node, stripped, start)):
                continue
            kind, plain_end = lexer.plain_token(text, start)
            is_other = (kind, plain_end) != (lexer.leaf_kinds[name], end)
            if is_other and (name == COMMENT_LEAF or kind != COMMENT):
                found[start] = end, name
        return found

    def _nodes(self) -> Iterator[Node]:
        """Each token, string and comment that has no error in it."""
        if not self._judgement.tree:
            return
        cursor, classes = self._judgement.tree.walk(), self._description.classes
        while node := cursor.node:
            is_whole = node.grammar_id in classes and not node.has_error
            if is_whole or not cursor.goto_first_child():
                if not node.is_error:
                    yield node
                while not cursor.goto_next_sibling():
                    if not cursor.goto_parent():
                        return

    def _terminal(self, node: Node, word: str, start: int) -> str | None:
        """The name of a node's terminal, or None if the patterns should decide."""
        known = self._description.classes.get(node.grammar_id)
        if known == COMMENT_LEAF:
            return known
        if word.isidentifier():
            return "NAME" if self._is_name(node, word, start) else None
        if word in self._lexer.literals:
            is_sound = start < self._unsure or (node.parent and not node.parent.has_error)
            return word if is_sound else None
        if len(word) > 1 and word[0] == word[-1] in "\"'":
            return "STRING"
        if known == "STRING":  # without children, it is a piece of a string that has an error
            return known if node.child_count or _BEGINS_STRING.match(word) else None
        if not node.is_named or (word[0] != "`" and re.search(r"\s|.\"", word)):
            return None
        if known in self._lexer.kinds:
            return known
        if word[0].isdigit():
            return "NUMBER"
        if re.search(r"\w", word) and "operator" not in node.type:
            return "NAME"
        return "OPERATOR" if word.strip("\"'`") else None

    def _is_name(self, node: Node, word: str, start: int) -> bool:
        """Whether a word that is spelt as a keyword is a name here, as in `range.end`."""
        if node.is_named and word not in node.type and _AS_MEMBER.match(self._text, start):
            return True
        keyword = self._lexer.literal(word)
        defines = keyword is not None and self._lexer.roles[keyword] == Role.DEFINER
        is_possible = keyword in self._lexer.soft or (defines and start < self._unsure)
        is_word = self._description.classes.get(node.grammar_id) == "NAME"
        return is_possible and (is_word or "identifier" in node.type)
