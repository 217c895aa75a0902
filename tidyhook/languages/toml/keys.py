"""Says in plain words which key or table is defined twice, and where."""

import re

from tidyhook.text.verdict.fault import Fault

_PART = r"""(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')"""
_STATEMENT = re.compile(
    rf"^[ \t]*+(?P<table>\[\[?)?[ \t]*+(?P<key>{_PART}(?:[ \t]*+\.[ \t]*+{_PART})*+)[ \t]*+"
    r"(?(table)\]|=).*",
    re.MULTILINE,
)
_ONLY_THE_AUTHOR = "only the author can tell which one is meant"


def repeated_key(text: str, offset: int, complaint: str) -> Fault:
    """For tomli's complaint at this offset, such as "Cannot declare ('bin',) twice"."""
    if complaint.startswith("Duplicate inline"):
        return Fault(
            offset, f"the table has the key {complaint.split('key ')[1]} twice", _ONLY_THE_AUTHOR
        )
    statements = [s for s in _STATEMENT.finditer(text) if s.start() <= offset]
    paths, table = [], ()
    for statement in statements:
        parts = tuple(part.strip("\"'") for part in re.findall(_PART, statement["key"]))
        table = parts if statement["table"] else table
        paths.append(parts if statement["table"] else table + parts)
    if not statements:
        return Fault(offset, "a key is defined twice", _ONLY_THE_AUTHOR)
    own, path = statements[-1], paths[-1]
    thing = f"the table [{own['key']}]" if own["table"] else f"the key {own['key']!r}"
    earlier = [*zip(statements, paths, strict=True)][-2::-1] if len(paths) > 1 else []
    same = (s for s, other in earlier if other == path)
    around = (
        s for s, other in earlier if not s["table"] and other[: len(path)] == path[: len(other)]
    )
    inside = (s for s, other in earlier if other[: len(path)] == path)
    if not (first := next(same, None) or next(around, None) or next(inside, None)):
        return Fault(own.start("key"), f"{thing} is already defined", _ONLY_THE_AUTHOR)
    line = text.count("\n", 0, first.start()) + 1
    is_copy = first[0].strip() == own[0].strip() and not own["table"] and own.end() >= offset
    message = f"{thing} is also on line {line}"
    return Fault(own.start("key"), message, None if is_copy else _ONLY_THE_AUTHOR)
