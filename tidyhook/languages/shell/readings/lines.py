"""A script's tokens by the line."""

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import indentation, line_end
from tidyhook.text.splices import Splice

_TAB = 4


def name_of(tokens: Tokens, index: int) -> str:
    """A token's terminal."""
    return tokens.lexer.names[int(tokens.kinds[index])]


def indices_of(tokens: Tokens, *names: str) -> list[int]:
    """The tokens that are of these terminals."""
    found: list[int] = tokens.among([tokens.lexer.kinds[n] for n in names]).nonzero()[0].tolist()
    return found


def margin(tokens: Tokens, index: int) -> str:
    """The indentation of a token's line."""
    return indentation(tokens.text, int(tokens.starts[index]))


def depth(tokens: Tokens, index: int) -> int:
    """The width of that indentation."""
    return len(margin(tokens, index).expandtabs(_TAB))


def last_of_line(tokens: Tokens, index: int) -> int:
    """The last token of this one's line, and of the lines that `&&`, `|` or a backslash adds."""
    while index + 2 < len(tokens) and (
        name_of(tokens, index + 1) != "NEWLINE" or name_of(tokens, index) in ("PIPE", "CONNECTIVE")
    ):
        index += 1
    return tokens.written(index, -1)


def after(tokens: Tokens, index: int, new: str) -> Splice:
    """Put text right after a token."""
    return Splice(int(tokens.ends[index]), int(tokens.ends[index]), new)


def below(tokens: Tokens, index: int, line: str) -> Splice:
    """Put a line below the one on which a token ends."""
    end = line_end(tokens.text, int(tokens.ends[index]))
    return Splice(end, end, f"\n{line}")


def instead(tokens: Tokens, index: int, new: str) -> Splice:
    """Put text in a token's place."""
    return Splice(int(tokens.starts[index]), int(tokens.ends[index]), new)
