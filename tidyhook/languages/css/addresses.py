"""A `url()` without quotes that holds a space, a quote or a `(`. A browser drops what has one."""

import re

from tidyhook.languages.css.blanking import blanked
from tidyhook.languages.css.structure import first_fault
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.fault import Fault
from tidyhook.text.verdict.flaws import Flaw

_MESSAGE = "a url() without quotes cannot hold a space, a quote or '('"
_WHOLE = re.compile(r"""data:.*|(?!.*\.\w{2,5}\s)(?:https?://|[^"']*\.\w{2,5}(?:$|[?#]))[^"']*+""")
"""One address. `var(--logo)` is none, and `a.png no-repeat` has its `)` too late."""
_HALF_QUOTED = re.compile(r"""[^\s"'()]++["']""")


def flaw(text: str, start: int, end: int) -> Flaw:
    """`url(my logo.png)` → `url("my logo.png")`, and `url(a.png")` → `url("a.png")`"""
    address, remedies = text[start:end].rstrip(), []
    quote = next((mark for mark in "\"'" if mark not in address), None)
    if _HALF_QUOTED.fullmatch(address):
        remedies.append(Reading((Splice(start, start, address[-1]),), "open the string"))
    elif quote and _WHOLE.fullmatch(address):
        end = start + len(address)
        splices = Splice(start, start, quote), Splice(end, end, quote)
        remedies.append(Reading(splices, "put the address in quotes"))
    return Flaw(start, _MESSAGE, tuple(remedies))


def fault_of_repair(broken: str, repaired: str) -> Fault | None:
    """The verdict, or else such an address that the broken text did not have."""
    spans = blanked(repaired).loose_addresses
    made = (start for start, end in spans if repaired[start - 1 : end + 1] not in broken)
    return first_fault(repaired) or next((Fault(at, _MESSAGE, is_new=True) for at in made), None)
