"""libyaml's verdict. Only its parser runs: no object is made, and no alias is expanded."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from tidyhook.text.verdict.fault import Fault

MAX_DEPTH = 1000
"""libyaml's time grows with the square of the depth of brackets."""
_TOO_DEEP = "nested too deeply", f"it nests {MAX_DEPTH:,} levels deep or more"
_ALIAS = r"\*(?<![^\s\[{,:]\*)[\w-]"
_Loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # PyYAML's wheels have the first
_PLAIN_WORDS = {
    "mapping values are not allowed in this context": "a key cannot begin here",
    "block sequence entries are not allowed in this context": "an item cannot begin here",
    "did not find expected key": "expected a key, or other indentation",
    "did not find expected '-' indicator": "expected '-', or other indentation",
    "did not find expected <document start>": "this is outside the document's first level",
    "could not find expected ':'": "expected ':'",
    "found character that cannot start any token": "no value can begin with this character",
    "found unexpected end of stream": "unterminated string",
    "did not find expected alphabetic or numeric character": "'*' and '&' begin only a name",
}
_AT_THEIR_CAUSE = ("could not find expected ':'", "found unexpected end of stream")


def events(text: str) -> Iterator[Any]:
    """Raises YAMLError."""
    return iter(_Loader(text).get_event, None)


def libyaml_fault(text: str) -> Fault | None:
    return syntax_fault(text, aliases=bool(re.search(_ALIAS, text)))


def syntax_fault(text: str, *, aliases: bool = False) -> Fault | None:
    """With `aliases`, each of those must have its anchor."""
    try:
        is_shallow = text.count("[") + text.count("{") <= MAX_DEPTH
        if is_shallow and _Loader is not yaml.BaseLoader and not aliases:
            _Loader(text).raw_parse()
            return None
        return _fault_in_events(text, aliases)
    except yaml.MarkedYAMLError as error:
        problem = error.problem or "invalid syntax"
        mark = error.context_mark if problem in _AT_THEIR_CAUSE else error.problem_mark
        offset = min(mark.index if mark else 0, len(text))
        if problem == "exceeded maximum nesting depth":  # in releases that have their own limit
            return Fault(offset, *_TOO_DEEP)
        if text.startswith("\t", offset):
            return Fault(offset, "a tab cannot indent")
        return Fault(offset, _PLAIN_WORDS.get(problem, problem))
    except (yaml.reader.ReaderError, UnicodeEncodeError):
        odd = re.search("[^\t\n\r -~\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", text)
        return Fault(odd.start() if odd else 0, "a control character is not allowed")
    except UnicodeDecodeError:  # `!%ff` is no UTF-8
        return Fault(0, "a tag has an invalid escape")


def _fault_in_events(text: str, aliases: bool) -> Fault | None:
    anchors, depth = set[str | None](), 0
    for event in events(text):
        kind = type(event)
        if kind is yaml.ScalarEvent:
            anchors.add(event.anchor)
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            anchors.add(event.anchor)
            if (depth := depth + 1) > MAX_DEPTH:
                return Fault(event.start_mark.index, *_TOO_DEEP)
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            depth -= 1
        elif kind is yaml.DocumentStartEvent:
            anchors.clear()
        elif kind is yaml.AliasEvent and aliases and event.anchor not in anchors:
            return Fault(event.start_mark.index, f"no anchor above is called {event.anchor!r}")
    return None


def scalar_value(text: str) -> str | None:
    """What a text says as a key's value, if that is one string."""
    try:
        found = [*events(f"a: {text}")]
    except (yaml.YAMLError, UnicodeError):
        return None
    return found[4].value if len(found) == 8 and type(found[4]) is yaml.ScalarEvent else None
