"""Type arguments in an expression, which need `::` before them: `parse::<u8>()`."""

import re
from collections.abc import Iterator

from tidyhook.text.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.tokens import Tokens

_ARGUMENTS = re.compile(r"(?<=\w)<[\w&'(\[][\w\s&',:;()\[\]<>]{0,200}?(?<=>)(?:::|\()")


def readings(tokens: Tokens, index: int) -> Iterator[Reading]:
    start = int(tokens.starts[index])
    if _ARGUMENTS.match(tokens.text, start):
        splice, cause = Splice(start, start, "::"), "type arguments in an expression need '::'"
        yield Reading((splice,), "insert '::'", reflows=True, cause=cause)
