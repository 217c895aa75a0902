"""The lexer of JavaScript and TypeScript, in which a token depends on what came before it."""

import re
from collections.abc import Iterator

from tidyhook.grammar.compiled import Grammar
from tidyhook.grammar.network import UNKNOWN
from tidyhook.languages.javascript import jsx, templates
from tidyhook.languages.javascript.cursor import Cursor, Frame, Mode, Token
from tidyhook.text.lexing.lexer import COMMENT, Leaves, Lexeme, Lexer
from tidyhook.text.lexing.manifest import Manifest

_REGEX = re.compile(r"/(?:[^/\\\[\n]++|\\.|\[(?:[^\]\\\n]++|\\.)*+\])++/[dgimsuvy]*+")
# Nobody spaces a division like this.
_REGEX_AFTER_OPERAND = re.compile(rf"(?<=\s)(?!/[\s=]){_REGEX.pattern}(?=[,;)\]]|\.[a-z])")
# No pattern comes just before a name, as the slashes in `(a) / b + c / e` do, or before a comment.
_SLASH_AFTER_BRACKET = re.compile(
    rf"[)}}]\s*+(?!/[*>]){_REGEX.pattern}(?!/|[ \t]*+(?!in|as |satisfies )[\w$])"
)
# Words that could go on the line above, where they are the name of a member or a function.
_NAME_FOR_ONCE = re.compile(r"(?:extends|as|satisfies)\??:|is\??[:(<]|assert[.(]")
# Sloppy code may use these as names: `let = 1`, `var await`.
_SLOPPY_NAME = re.compile(
    r"let\s*+(?:[=;,.:()\]}+]|in(?:stanceof)?(?![\w$\\])|\Z)"
    r"|await(?:(?<=var await)|(?<=const await)|\s*+=)"
)
_IN_GENERATOR_HEAD = re.compile(r"function\s*\*[\w\s$]*\([^()]*\Z")
"""Among a generator's parameters, `yield` is neither a name nor a keyword."""
_NO_OPERAND = re.compile(r"[:;,)]|\.(?!\d)")
_TWO_LISTS = re.compile(r"<<(?:const )?[\w$]++(?:>\(|,| extends )")
_DEPENDS_ON_CONTEXT = r"[`/<]|let|await|yield|extends|as|satisfies|is|\?\."
_DEPENDS_ON_TYPES = r"[>!?]"
# Four tokens in five. The grammar's own pattern would try all its other choices first.
_COMMON = (
    r"[ \t\n]*+(?:([][(){};,:]|=(?![=>])|\.(?=[A-Za-z_$]))"
    r"|((?!new|import)[A-Za-z_$][A-Za-z0-9_$]*+(?![^\0-\[\]-\x7f])))"
)
_OPERAND_ENDS = (
    "NAME NUMBER STRING PRIVATE_NAME REGEX META NON_NULL OPEN_STRING BAD_STRING"
    " ) ] } this super null true false"
)
_OUTSIDE_CODE = {
    Mode.TEMPLATE: templates.in_template,
    Mode.TAG: jsx.in_tag,
    Mode.CHILDREN: jsx.in_children,
}


class JavaScriptLexer(Lexer):
    """Knows of types and of JSX if the grammar has their tokens."""

    def __init__(self, grammar: Grammar, manifest: Manifest) -> None:
        super().__init__(grammar, manifest)
        network = grammar.network
        self.typed, self.has_jsx = "JOINED_ANGLE" in self.kinds, "JSX_TEXT" in self.kinds
        self.keywords = {kind for text, kind in self.literals.items() if text.isalpha()}
        contextual = network.rules["contextual_keyword"]
        self.operand_ends = {
            *(self.kinds[name] for name in _OPERAND_ENDS.split() if name in self.kinds),
            *(symbol for state, symbol, _ in network.transitions if state == contextual),
        }
        """The terminals that can end an operand, templates and elements aside."""
        self._dots = {self.kinds["."], self.kinds["?."]}
        self._neutral = {COMMENT, self.kinds["++"], self.kinds["--"]}
        plain = {self.kinds[name] for name in ("NAME", "NUMBER", "STRING")}
        depends = re.compile(_DEPENDS_ON_CONTEXT + f"|{_DEPENDS_ON_TYPES}" * self.typed).match
        plain |= {kind for text, kind in self.literals.items() if not depends(text)}
        self._common = re.compile(_COMMON)
        self._special = {*range(len(self.names))} - plain | self._neutral

    def leaves(self, text: str) -> Leaves:
        """Only a `/` after `)` or `}` takes a parser to tell a pattern from a division."""
        found = super().leaves(text) if _SLASH_AFTER_BRACKET.search(text) else {}
        return {
            start: leaf
            for start, leaf in found.items()
            if text[max(start - 200, 0) : start].rstrip().endswith((")", "}"))
        }

    def scan(self, text: str, position: int, leaves: Leaves) -> Iterator[Lexeme]:
        cursor = Cursor(self, text, position, leaves)
        frames = cursor.frames
        while True:
            if not frames:
                yield from self._plain_run(cursor)
            inside = bool(frames) or cursor.after_operand or cursor.after_dot
            step = _OUTSIDE_CODE.get(frames[-1].mode) if frames else None
            if (tokens := (step or self._in_code)(cursor)) is None:
                return
            for kind, start, end in tokens:
                yield kind, start, end, inside
                inside = True

    def _plain_run(self, cursor: Cursor) -> Iterator[Lexeme]:
        """What `_in_code` would give, but sooner, up to a token that needs more than its text."""
        literal, group_kinds, special = self.literals.get, self._group_kinds, self._special
        dots, operand_ends, match = self._dots, self.operand_ends, self._pattern.match
        text, end = cursor.text, cursor.position
        after_operand, after_dot = cursor.after_operand, cursor.after_dot
        common, name = self._common.match, self.kinds["NAME"]
        while found := (easy := common(text, end)) or match(text, end):
            group = found.lastindex or 0
            kind = literal(found[group]) or (name if easy else group_kinds[group])
            if kind in special or (after_dot and kind in self.keywords):
                break
            start, end = found.span(group)
            yield kind, start, end, after_operand or after_dot
            after_operand, after_dot = kind in operand_ends, kind in dots
        cursor.position, cursor.after_operand, cursor.after_dot = end, after_operand, after_dot

    def _in_code(self, cursor: Cursor) -> list[Token] | None:
        """The next few tokens, none if the mode has changed, or None at the end of the text."""
        text = cursor.text
        if not (found := self._pattern.match(text, cursor.position)):
            return None
        group = found.lastindex or 0
        start, end = found.span(group)
        kind = self.literals.get(found[group], self._group_kinds[group])
        if kind != COMMENT and (cursor.frames or text[start] in "`<"):
            tokens = self._change_mode(cursor, start)
            if tokens is not None:
                cursor.after_dot = False
                return tokens
        if kind in self.keywords:
            is_property = cursor.after_dot and not cursor.starts_line(start)
            is_sloppy = not self.typed and text[start] in "al" and _SLOPPY_NAME.match(text, start)
            if is_property or is_sloppy or _NAME_FOR_ONCE.match(text, start):
                kind = self.kinds["NAME"]
            elif found[group] == "yield" and _IN_GENERATOR_HEAD.search(
                text, max(start - 99, 0), start
            ):
                kind = UNKNOWN
        elif (
            kind != COMMENT
            and text[start] in "/<>!?"
            and (token := self._recut(cursor, start, end))
        ):
            kind, start, end = token
        cursor.position = end
        cursor.after_dot = kind in self._dots
        if kind not in self._neutral:
            cursor.after_operand = kind in self.operand_ends
        return [(kind, start, end)]

    def _change_mode(self, cursor: Cursor, start: int) -> list[Token] | None:
        """Open or close a frame. None if the token at `start` is still to be read as code."""
        mark, frames = cursor.text[start], cursor.frames
        if mark == "`":
            return templates.at_backtick(cursor, start)
        in_types = cursor.is_in(Mode.TYPE_ARGUMENTS)
        if mark == "<" and in_types:
            frames.append(Frame(Mode.TYPE_ARGUMENTS, start))
        elif mark == "<" and self.has_jsx:
            return jsx.at_angle(cursor, start)
        elif mark == "{":
            frames.append(Frame(Mode.BRACES, start))
        elif mark == (">" if in_types else "}"):
            return cursor.leave([cursor.take(mark, start, start + 1)])
        elif cursor.after_operand and cursor.is_in(Mode.FIELD) and jsx.tag_goes_on(cursor, start):
            return cursor.leave()
        return None

    def _recut(self, cursor: Cursor, start: int, end: int) -> Token | None:
        """The token here, if it is not the longest literal."""
        text, spelling = cursor.text, cursor.text[start:end]
        if spelling in ("/", "/="):
            is_clear = not cursor.after_operand or start in cursor.leaves
            regex = (_REGEX if is_clear else _REGEX_AFTER_OPERAND).match(text, start)
            return regex and cursor.take("REGEX", start, regex.end())
        if spelling == "?." and text[end : end + 1].isdigit():
            return cursor.take("?", start, start + 1)
        if not self.typed:
            return None
        touches = start == cursor.position
        if spelling == "!" and ((cursor.after_operand and touches) or _NO_OPERAND.match(text, end)):
            return cursor.take("NON_NULL", start, end)
        spaced = not touches and not cursor.starts_line(start)
        if spelling == ">=" and cursor.after_operand and spaced:
            return None
        if text.startswith((">>", ">="), start):
            return cursor.take("JOINED_ANGLE", start, start + 1)
        return cursor.take("<", start, start + 1) if _TWO_LISTS.match(text, start) else None
