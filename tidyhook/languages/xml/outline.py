"""How a text's elements suit one another and their indentation."""

from collections import Counter
from dataclasses import dataclass, field

from tidyhook.languages.xml.readings import trials
from tidyhook.languages.xml.tags import Tag, each_tag, is_askew
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.effects import Effect
from tidyhook.text.splices import Patch

_LOOK_UP = 30
"""How many open elements are searched for an end tag's partner."""


@dataclass
class _Element:
    tag: Tag
    has_text: bool = False
    children: set[str] = field(default_factory=set)
    margins: set[int] = field(default_factory=set)
    """Those of its children that begin a line."""

    def adopt(self, child: Tag) -> tuple[str, str, bool]:
        """Note a child. The fact is the two names, and whether it has such a child already."""
        fact = self.tag.name, child.name, child.name in self.children
        self.children.add(child.name)
        self.margins |= {child.margin} if child.leads else set()
        return fact


def effect(tokens: Tokens, _: int, patch: Patch) -> Effect | None:
    found = trials(tokens.text)
    return Effect(**_counts(found.abridged_with(patch))) if found else None


def _counts(text: str) -> Counter[str]:
    """By `Effect`'s names.

    A fact is that `<ul>` holds `<li>`, or that `<li>` holds text. It counts once however often it
    is shown, so a repair that repeats the text's habits adds none. A sibling is odd if it is the
    only one in the text to repeat its name within a parent, as a second `<title>` would be.
    """
    found, facts, stack = Counter[str](), set[tuple[object, ...]](), list[_Element]()
    twins = Counter[str]()
    for tag in each_tag(text):
        if stack:
            stack[-1].has_text |= tag.after_text
        if tag.step >= 0:
            found["entries"] += 1
            facts.add((tag.name, tag.has_attributes))
            if stack:
                twins[tag.name] += tag.name in stack[-1].children
                facts.add(stack[-1].adopt(tag))
            if tag.step:
                stack.append(_Element(tag))
            else:
                facts.add((tag.name, False, False))
            continue
        names = [element.tag.name for element in reversed(stack[-_LOOK_UP:])]
        if tag.name not in names:
            found["unpaired_tags"] += 1
            if stack and not is_askew(stack[-1].tag, tag):  # it is only misspelt
                stack.pop()
            continue
        skipped = names.index(tag.name)
        element = stack[-skipped - 1]
        del stack[-skipped - 1 :]
        found.update(_of_layout(element, tag), unpaired_tags=skipped)
        facts.add((tag.name, element.has_text, bool(element.children)))
        facts |= {("step", margin - element.tag.margin) for margin in element.margins}
    found.update(
        unpaired_tags=len(stack), facts=len(facts), odd_siblings=[*twins.values()].count(1)
    )
    return found


def _of_layout(element: _Element, closer: Tag) -> dict[str, int]:
    ends_late = bool(element.margins) and not closer.leads
    return {
        "odd_columns": is_askew(element.tag, closer),
        "odd_steps": any(margin <= element.tag.margin for margin in element.margins),
        "uneven_children": (len(element.margins) > 1) + ends_late,
    }
