"""What parses in JavaScript, but is almost never meant."""

from tidyhook.text.splices import Patch
from tidyhook.text.tokens import Tokens

_BEFORE_GROUP = "if while switch return ( [ , = : ? ! && || ?? + - * / =>".split()
_AFTER_PARAMETERS = ("=>", ":")


def pitfall(tokens: Tokens, patch: Patch) -> str | None:
    if _makes_comma_operator(tokens, patch):
        return "a comma here would throw away the value before it"
    if _makes_elements_operands(tokens, patch):
        return "elements side by side need a fragment, <>…</>, around them"
    return None


def _makes_elements_operands(tokens: Tokens, patch: Patch) -> bool:
    """`<a/>⏎<b/>` → `<a/> < <b/>` compares two elements."""
    after = tokens.at(patch[0].start)
    is_between = after > 0 and (tokens.spelling(after - 1), tokens.spelling(after)) == (">", "<")
    return is_between and patch[0].text.strip() in (*"<>+-*/%&|", "&&", "||")


def _makes_comma_operator(tokens: Tokens, patch: Patch) -> bool:
    """Whether a comma goes into parentheses of no call: `if (a, b)`, `return (<a/>, <b/>)`."""
    if any(set(splice.text) & set("()[]{}") for splice in patch):
        return False
    for splice in patch:
        opener = int(tokens.nesting.parents[tokens.at(splice.start)])
        if splice.text.strip() == "," and opener > 0 and tokens.spelling(opener) == "(":
            after = tokens.spelling(min(tokens.nesting.partners[opener] + 1, len(tokens) - 1))
            if tokens.spelling(opener - 1) in _BEFORE_GROUP and after not in _AFTER_PARAMETERS:
                return True
    return False
