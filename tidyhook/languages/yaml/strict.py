"""What `--strict` reports in YAML: all that keeps a common loader from reading the whole text."""

import re
from collections.abc import Iterator
from itertools import islice

from tidyhook.languages.yaml.libyaml import events, libyaml_fault
from tidyhook.languages.yaml.loading import loading_flaws
from tidyhook.languages.yaml.stand_ins import for_libyaml
from tidyhook.languages.yaml.tabs import stray_tabs
from tidyhook.languages.yaml.workflows import unclosed_expressions
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice
from tidyhook.text.verdict.flaws import MAX_FLAWS, Flaw

_NAME_AND_COLON = re.compile(r"[&*][\w-]++:")
_HEAD_AND_COMMENT = re.compile(r"(?:[|>][-+\d]*+|%YAML [\d.]++)#")
_MAY_TOUCH = f"{_NAME_AND_COLON.pattern}|{_HEAD_AND_COMMENT.pattern}"


def flaws(text: str) -> list[Flaw]:
    return sorted(islice(_flaws(text), MAX_FLAWS), key=lambda flaw: flaw.offset)


def _flaws(text: str) -> Iterator[Flaw]:
    readable, fault = for_libyaml(text, libyaml_fault(text))
    if fault:
        if not fault.reason:
            yield Flaw(fault.offset, f"most loaders refuse this: {fault.message}")
        return
    if "\t" in text:
        yield from stray_tabs(text, events(readable))
    if re.search(_MAY_TOUCH, readable):
        yield from _touching_marks(readable)
    if "${{" in text:
        yield from unclosed_expressions(text)
    yield from loading_flaws(text, readable)


def _touching_marks(text: str) -> Iterator[Flaw]:
    """libyaml alone sees a key in `&name: 1`, and a comment in `|# note`."""
    for event in events(text):
        start = event.start_mark.index
        if getattr(event, "anchor", None) and (name := _NAME_AND_COLON.match(text, start)):
            yield Flaw(start, f"in YAML 1.2, the ':' of {name[0]!r} is part of the name")
        has_head = getattr(event, "style", None) in ("|", ">") or getattr(event, "version", None)
        if has_head and (head := _HEAD_AND_COMMENT.match(text, start)):
            at = head.end() - 1
            space = (Splice(at, at, " "),)
            remedy = Reading(space, "insert a space")
            yield Flaw(
                at, "a comment needs a space before it", (remedy,), "many tools read it as it is"
            )
