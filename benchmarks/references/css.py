"""CSS Syntax Level 3, as tinycss2 reads it.

What is written on purpose is let through: hacks for old browsers, and PostCSS's variables.
Usage: python benchmarks/references/css.py < paths
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import tinycss2
from tinycss2.ast import Node

_ON_PURPOSE = [
    (r"\$\([\w-]+\)", "variable"),  # margin-$(side)
    (r"\$(?=[\w-]+\s*:)", "@"),  # $gap: 4px
    (r"(?<![^\s;{])(?:[*#+]|//?)(?=[\w-]+\s*:)", ""),  # *zoom: 1
    (r"(?<![^\s;{])--[\w./%*-]*(?=\s*:)", "--name"),  # Tailwind's --color-*: initial
]
_GROUP = re.compile(r"media|supports|container|layer|(?:-\w+-)?keyframes")


def _in_tokens(tokens: list[Node]) -> Iterator[str]:
    for token in tokens:
        if token.type == "error":
            yield f"line {token.source_line}: {token.message}"
        yield from _in_tokens(getattr(token, "content", None) or getattr(token, "arguments", []))


def _in_rules(rules: list[Node], *, is_nested: bool) -> Iterator[str]:
    for rule in rules:
        if rule.type == "error":
            yield f"line {rule.source_line}: {rule.message}"
        elif rule.type == "qualified-rule" and ";" in rule.prelude:
            yield f"line {rule.source_line}: ';' in a selector"
        elif content := getattr(rule, "content", None):
            is_group = not is_nested and _GROUP.fullmatch(getattr(rule, "lower_at_keyword", ""))
            if is_group:  # what follows its last rule takes no rule with it
                inner = [each for each in tinycss2.parse_rule_list(content) if each.type != "error"]
                inner += [e for e in tinycss2.parse_blocks_contents(content) if e.type == "error"]
            else:
                inner = tinycss2.parse_blocks_contents(content)
            yield from _in_rules(inner, is_nested=not is_group)


def complaints(text: str) -> Iterator[str]:
    for form, plain in _ON_PURPOSE:
        text = re.sub(form, plain, text)
    *tokens, last = tinycss2.parse_component_value_list(text + "\n;")
    if last != ";":  # tinycss2 does not report this parse error
        yield "a bracket or comment is open at the end"
    yield from _in_tokens(tokens)
    yield from _in_rules(tinycss2.parse_stylesheet(tokens), is_nested=False)


if __name__ == "__main__":
    for path in sys.stdin.read().splitlines():
        if complaint := next(complaints(Path(path).read_text("utf-8-sig", "replace")), None):
            print(path, complaint, sep="\t")
