"""IPython's magics and shell escapes, which are valid in a notebook that is saved as a script."""

import re

from tidyhook.languages.base import Language
from tidyhook.text.fault import Fault

_MAGIC = re.compile(
    r"(?m)^[ \t]*+(?:\w++ = )?(?P<magic>%%?[a-z_]{2,}\b(?![(.\[,)])|![a-z./$][\w./-]*+(?: |$)).*"
)


def has_magics(language: Language, text: str, fault: Fault) -> bool:
    """Whether the parser minds a line such as `%pip install x` or `files = !ls`."""

    def stand_in(line: re.Match[str]) -> str:
        return line[0][: line.start("magic") - line.start()] + "0".ljust(
            line.end() - line.start("magic")
        )

    plain, count = _MAGIC.subn(stand_in, text)
    if not count:
        return False
    left = language.fault(plain)
    return left is None or left.offset > fault.offset + 1
