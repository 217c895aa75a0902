"""The verdict: `grammar.ebnf` once more, by recursive descent, so that it needs no numpy."""

from tidyhook.languages.shell.scanner import Scanner
from tidyhook.text.verdict.fault import Fault

_WORDS = {"WORD", "STRING", "WORD_HEAD"}
_SIMPLE = {*_WORDS, "ASSIGNMENT", "ASSIGNMENT_HEAD", "ARRAY", "REDIRECT"}
_COMPOUND = {"{", "(", "if", "while", "until", "for", "SELECT", "case", "[[", "ARITHMETIC"}
_COMMAND = {*_SIMPLE, *_COMPOUND, "function", "COPROC", "PREFIX"}
_ENDS = {";", "BACKGROUND", "NEWLINE"}
_MESSAGES = {
    "NEWLINE": "unexpected end of line",
    "OPEN_STRING": "unterminated string",
    "OPEN_EXPANSION": "'${' is never closed",
    "OPEN_BRACKET": "a bracket is never closed",
    "BAD_NAME": "a function cannot have this name",
    "BAD_LOOP_HEADER": "'for ((' takes three expressions, with ';' between them",
}
_LONGEST_SHOWN = 30


class UnexpectedError(Exception):
    """The checker's token cannot stand where it does."""


class Checker:
    """Each rule's method reads a phrase of that rule, or raises."""

    loop_openers: tuple[str, ...] = ("do", "{")

    def __init__(self, scanner: Scanner) -> None:
        self.text, self.tokens = scanner.text, scanner.tokens()
        self.kind, self.start, self.end = "NEWLINE", 0, 0
        self.openers = list[tuple[int, int]]()
        """The span of the first token of each compound command or substitution that is open."""
        self.outermost = list[tuple[int, int]]()
        """The span of each command so far that is inside no other."""

    def fault(self) -> Fault | None:
        try:
            self._commands()
            self._take("END")
        except UnexpectedError:
            return Fault(self.start, self._complaint())
        except RecursionError:
            return Fault(self.start, "nested too deeply", "its commands nest too deeply")
        return None

    def _complaint(self) -> str:
        if self.kind != "END":
            return _MESSAGES.get(self.kind) or f"unexpected {self._shown(self.start, self.end)}"
        if not self.openers:
            return "unexpected end of file"
        line = self.text.count("\n", 0, self.openers[-1][0]) + 1
        return (
            f"unexpected end of file: the {self._shown(*self.openers[-1])} of line {line} is open"
        )

    def _shown(self, start: int, end: int) -> str:
        is_long = end - start > _LONGEST_SHOWN
        return repr(
            self.text[start : start + _LONGEST_SHOWN - 3] + "..."
            if is_long
            else self.text[start:end]
        )

    def _next(self) -> None:
        for token in self.tokens:
            if token[0] not in ("COMMENT", "HERE_TEXT"):
                self.kind, self.start, self.end = token
                return
        self.kind, self.start = "END", len(self.text)

    def _takes(self, *kinds: str) -> bool:
        if is_there := self.kind in kinds:
            self._next()
        return is_there

    def _take(self, *kinds: str) -> None:
        if not self._takes(*kinds):
            raise UnexpectedError

    def _line_ends(self) -> None:
        while self.kind == "NEWLINE":
            self._next()

    def _commands(self) -> None:
        self._line_ends()
        while self.kind in _COMMAND:
            start = self.start
            self._pipeline()
            while self._takes("CONNECTIVE"):
                self._line_ends()
                self._pipeline()
            if not self.openers:
                self.outermost.append((start, self.start))
            if self.kind not in _ENDS:
                return
            self._next()
            self._line_ends()

    def _block(self, *closers: str) -> str:
        """One command or more, and one of these terminals, which is returned."""
        self._line_ends()
        if self.kind not in _COMMAND:
            raise UnexpectedError
        self._commands()
        closer = self.kind
        self._take(*closers)
        return closer

    def _pipeline(self) -> None:
        while self._takes("PREFIX"):
            if self.kind in (";", "NEWLINE", "END"):
                return
        self._command()
        while self._takes("PIPE"):
            self._line_ends()
            self._command()

    def _command(self) -> None:
        self._takes("COPROC")
        if self._takes("function"):
            self._word()
            self._takes("()")
        elif self.kind in _WORDS:
            start, end = self.start, self.end
            self._word()
            return self._function(start, end) if self.kind == "()" else self._simple()
        elif self.kind in _SIMPLE:
            return self._simple()
        elif self.kind not in _COMPOUND:
            raise UnexpectedError
        return self._redirected_compound()

    def _function(self, name_start: int, name_end: int) -> None:
        self._take("()")
        self._redirected_compound()

    def _redirected_compound(self) -> None:
        self._line_ends()
        self._compound()
        while self._takes("REDIRECT"):
            self._word()

    def _simple(self) -> None:
        while self.kind in _SIMPLE:
            if self.kind in ("ASSIGNMENT_HEAD", "ARRAY"):
                self._substitutions()
            elif not self._takes("WORD", "STRING", "ASSIGNMENT"):
                self._takes("REDIRECT")
                self._word()

    def _word(self) -> None:
        if self.kind == "WORD_HEAD":
            self._substitutions()
        else:
            self._take("WORD", "STRING")

    def _substitutions(self) -> None:
        """A word that has commands or an array's elements in it."""
        while True:
            self.openers.append((self.start, self.end))
            if self._takes("ARRAY"):
                while self.kind != ")":
                    if not self._takes("NEWLINE"):
                        self._word()
            else:
                self._next()
                self._commands()
            self._take(")")
            self.openers.pop()
            if self.kind != "WORD_MIDDLE":
                self._takes("WORD_TAIL")
                return

    def _compound(self) -> None:
        opener = self.kind
        self.openers.append((self.start, self.end))
        self._take(*_COMPOUND)
        if opener in ("{", "("):
            self._block("}" if opener == "{" else ")")
        elif opener == "if":
            self._branches()
        elif opener in ("while", "until"):
            self._block("do")
            self._block("done")
        elif opener in ("for", "SELECT"):
            self._loop(opener == "for")
        elif opener == "case":
            self._arms()
        elif opener == "[[":
            self._condition("]]")
        self.openers.pop()

    def _branches(self) -> None:
        closer = "elif"
        while closer == "elif":
            self._block("then")
            closer = self._block("elif", "else", "fi")
        if closer == "else":
            self._block("fi")

    def _loop(self, may_count: bool) -> None:
        if may_count and self._takes("ARITHMETIC"):
            self._takes(";")
        else:
            self._word()
            if not self._takes(";"):
                self._line_ends()
                if self._takes("in"):
                    while not self._takes(";", "NEWLINE"):
                        self._word()
        self._line_ends()
        closer = "}" if self.kind == "{" else "done"
        self._take(*self.loop_openers)
        self._block(closer)

    def _arms(self) -> None:
        self._word()
        self._line_ends()
        self._take("in")
        self._line_ends()
        while self.kind != "esac":
            self._takes("PATTERN_OPENER")
            self._word()
            while self._takes("PIPE"):
                self._word()
            self._take("PATTERN_CLOSER")
            self._commands()
            if not self._takes("ARM_CLOSER"):
                break
            self._line_ends()
        self._take("esac")

    def _condition(self, closer: str) -> None:
        self._test()
        while self._takes("CONNECTIVE"):
            self._test()
        self._take(closer)

    def _test(self) -> None:
        while self.kind in ("NEWLINE", "PREFIX"):
            self._next()
        if self._takes("("):
            self._condition(")")
        elif self._takes("UNARY"):
            self._word()
        else:
            self._word()
            if not self._takes("BINARY"):
                return
            self._word()
        self._line_ends()
