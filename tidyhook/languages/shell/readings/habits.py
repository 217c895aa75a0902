"""Forms from other languages, or from other parts of bash."""

import re
from collections.abc import Iterator

from tidyhook.languages.shell.readings.guess import guess
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_HABITS = {
    r"(?<= )\|(?= .*\]\])": "||",  # [[ a | b ]]
    r"(?<= )&(?= .*\]\])": "&&",
    r"(?<= )-o(?= .*\]\])": "||",  # [[ a -o b ]]
    r"(?<= )-a(?= .*\]\])": "&&",
    r"(?<= )>=(?= .*\]\])": "-ge",  # [[ a >= 1 ]]
    r"(?<= )<=(?= .*\]\])": "-le",
    r"(?<= )==?(?= \(.*\]\])": "=~",  # [[ a == (b|c) ]]
    r"(?<=[) ])\{\}(?= *$)": "{",  # f() {}, whose body is below
    r"(?<=\]);;(?= *(?:then|do)\b)": ";",
    r"\{(?= [^{}\[]*(?:\$\{\w+\}[^{}\[]*)* \])": "[",  # { -n a ]
    r"2>&(?= *$)": "2>&1",
    r"(?<==)\((?=.*\|)": "$(",  # a=(b | c)
}
_LONGEST_LINE = 1000


def guesses(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    text, offset = tokens.text, int(tokens.starts[error_token])
    start, end = line_start(text, offset), line_end(text, offset)
    if end - start > _LONGEST_LINE:
        return
    for typed, meant in _HABITS.items():
        if found := [*re.compile(typed).finditer(text, start, end)]:
            title = f"replace {found[0][0]!r} with {meant!r}"
            splices = (Splice(*each.span(), meant) for each in found)
            yield guess(title, *splices)
