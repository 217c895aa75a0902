"""Blanks that decide what a word is."""

import re
from collections.abc import Iterator

from tidyhook.languages.shell.readings.guess import guess
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MISSING = re.compile(
    r"""(?<=[^\s:])(?=\]\](?:[\s;&|)]|$))           # [[ -f a]]
      | (?<=[ ]!)(?=-[a-z][ ])                      # [[ !-f a ]]
      | (?<=\[\[)(?=[^\s:])                         # [[-f a ]]
      | (?<=["'}\w])(?=(?:==|!=|=~)[ ])             # [[ "$a"== b ]]
      | (?<=[ ]==|[ ]!=)(?=["'$\w])                 # [[ a =="b" ]]
      | (?<=\bif)(?=[\[!]) | (?<=\belif)(?=[\[!]) | (?<=\bwhile)(?=[\[!])   # if[ -f a ]
      | (?<=[\s)]\{)(?=[a-z])                       # a || {echo b; }
    """,
    re.VERBOSE | re.MULTILINE,
)
_NEEDLESS = re.compile(
    r"(?m)^[ \t]*+(?:local |declare (?:-\w+ )*)?\w++(?P<left> *+)\+?=(?P<right> *+)\("
    r"|\\(?P<end>[ \t]++)$"
)
"""`a = (1 2)`, and a blank after a backslash that was to join two lines."""
_NO_PARAMETERS = re.compile(r"(?m)^[ \t]*+[\w:.-]++(?P<gap> *+)\{[ \t]*+$")
_FAR = 20_000


def guesses(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    text, offset = tokens.text, int(tokens.starts[error_token])
    yield from _closing_words(tokens, error_token)
    first, past = line_start(text, max(offset - _FAR, 0)), line_end(text, offset)
    lines = dict[int, list[Splice]]()
    for found in _MISSING.finditer(text, first, past):
        if _is_in_bare_word(tokens, found.start()):
            lines.setdefault(line_start(text, found.start()), []).append(Splice(*found.span(), " "))
    for splices in reversed(lines.values()):
        yield guess("insert a space", *splices)
    for found in _NEEDLESS.finditer(text, first, past):
        if spans := [found.span(name) for name, blank in found.groupdict().items() if blank]:
            blanks = (Splice(*span, "") for span in spans)
            yield guess("delete the space", *blanks)
    for found in _NO_PARAMETERS.finditer(text, first, past):  # `name {` → `name() {`
        if (
            tokens.spelling(tokens.at(found.start("gap") - 1)).rstrip("{")
            not in tokens.lexer.literals
        ):
            splice = Splice(found.start("gap"), found.start("gap"), "()")
            yield guess("insert '()'", splice)


def _is_in_bare_word(tokens: Tokens, offset: int) -> bool:
    """Whether an offset is inside a word, and outside its quotes."""
    index = tokens.at(offset)
    before = tokens.text[tokens.starts[index] : offset]
    name = tokens.lexer.names[tokens.kinds[index]]
    is_quoted = before.count('"') % 2 or before.count("'") % 2
    return name == "WORD_TAIL" or (name in ("WORD", "STRING") and bool(before) and not is_quoted)


def _closing_words(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """A here-document goes on past `  END` and `END `, which were meant to close it."""
    text, kinds = tokens.text, tokens.lexer.kinds
    for index in (
        (tokens.kinds[: error_token + 1] == kinds["HERE_TEXT"]).nonzero()[0][::-1].tolist()
    ):
        start, end = int(tokens.starts[index]), int(tokens.ends[index])
        header = re.search(r"""<<-?[ \t]*+["'\\]?(\w+)""", text[line_start(text, start) : start])
        closing = header and re.compile(rf"(?m)^[ \t]*+{header[1]}[ \t]*+$").search(
            text, start, end
        )
        if header and closing and closing.end() < end:
            splice = Splice(*closing.span(), header[1])
            cause = f"the blanks around {header[1]} keep it from ending its here-document"
            title = f"put {header[1]} alone on its line"
            yield guess(title, splice, cause=cause)
