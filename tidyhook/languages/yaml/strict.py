"""What `--strict` reports in YAML: a key that is there twice."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

import yaml

from tidyhook.languages.yaml.libyaml import events
from tidyhook.text.flaws import MAX_FLAWS, Flaw

_NO_STRING = r"(?i)[-+.\d].*|true|false|null|~|"
"""Without quotes these are other keys than with them: `1` and `"1"`."""


@dataclass
class _Collection:
    is_mapping: bool
    nodes: int = 0
    keys: set[tuple[str, str | None, bool]] = field(default_factory=set)


def duplicate_keys(text: str) -> list[Flaw]:
    """The merge key `<<` may come again. What only YAML 1.2 takes is read as far as libyaml can."""
    found, around = list[Flaw](), [_Collection(is_mapping=False)]
    with suppress(yaml.YAMLError):
        for event in events(text):
            holder = around[-1]
            is_key = holder.is_mapping and not holder.nodes % 2
            if is_key and isinstance(event, yaml.ScalarEvent) and event.value != "<<":
                is_typed = not event.style and bool(re.fullmatch(_NO_STRING, event.value))
                if (key := (event.value, event.tag, is_typed)) in holder.keys and event.start_mark:
                    found.append(Flaw(event.start_mark.index, f"duplicate key {event.value!r}"))
                holder.keys.add(key)
            holder.nodes += isinstance(event, yaml.NodeEvent)
            if isinstance(event, yaml.CollectionStartEvent):
                around.append(_Collection(isinstance(event, yaml.MappingStartEvent)))
            elif isinstance(event, yaml.CollectionEndEvent):
                around.pop()
    return found[:MAX_FLAWS]
