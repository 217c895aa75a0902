"""The tags of template languages: where they are in a text, and the text with them filled in."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from tidyhook.languages.base import Language
from tidyhook.text.splices import Splice, spliced

# Tags that steer a template and leave no text.
_STATEMENT = r"""
      \{%[-+]?\s*[a-z_]+\b (?:(?!%\}|\{%).){0,2000} %\}          # {% if a %}      Jinja, Liquid
    | \{\#-?\s (?:(?!\#\}|\{\#).){0,2000} \#\}                   # {# note #}
    | \{\{-?\s* (?: (?:if|range|with|define|block)\b[ (] | \$\w+[ ]*:?= )
        (?:(?!\}\}|\{\{)[^;]|"[^"\n]*+"){1,2000}+ \}\}           # {{ if .a }}     Go
    | \{\{-?\s* (?:else\b[^{};]{0,500}|end\s*-?) \}\}
    | \{\{-?\s*/\* (?:(?!\*/).){0,5000} \*/\s*-?\}\}
    | \{\{~?[\#/^] \w [^{}\r\n]{0,500} \}\}                      # {{#each a}}     Handlebars
    | %\{~?[ ]* (?:if|else|endif|for|endfor)\b [^{}]{0,500} \}   # %{ if a }       Terraform
    | <%[-_\#]?\s (?:(?!%>).){1,2000} %>                         # <% if a %>      ERB, EJS
    | </?\#(?:if|else|elseif|list|assign|include|macro)\b [^<>]{0,500} >  # FreeMarker
    | \[%[-+]?[ ]* (?:IF|ELSE|END|FOREACH|if|else|endif|for|endfor)\b [^%]{0,500} %\]
    | ^[ \t]*+ (?: \#(?:set|if|elseif|foreach|parse|macro)[ \t]*+\([ \t!]*+\$   # Velocity
        | \#(?:if|ifn?def|el(?:se|if)|endif|define|undef|include|pragma|filter|target
              |(?:end)?region) (?=[ \t]++[\w!"<(]|[ \t\r]*+$)    # #if DEBUG       preprocessors
      ) [^\r\n]*+
"""
# Tags that a value replaces. How the body begins tells `{{ a }}` from an object in a set.
_PLACEHOLDER = r"""
      \$?\{\{ (?<!\)\{\{) (?<!\)[ ]\{\{)                         # not `new List() {{ add(a) }}`
        (?: -\s | \s*+
          (?: (?!\.\.\.)[.$][A-Za-z_. }] | \( | \[[ ]?["']
            | [A-Za-z_][\w.-]{0,200}+ (?:[(\[] [^{}\r\n]{0,200}? [)\]])*
              (?=\s*(?:-?\}\}|[|.~+*/]|[=!]=)|[ ](?:if|or|and|is|in|-)[ ])
            | [a-z]\w*+ [ ]++ (?:[.$(]|"[^"\r\n]*+"[ }]|\d++[ ]++[.$(|])
            | (?:"[^"\r\n]{0,200}"|'[^'\r\n]{0,200}'|`[^`]{0,2000}`)
              (?=[ ]*(?:[|~%.]|-?\}\})|[ ]if[ ])
          )
        ) (?:"[^"\r\n]*+"|`[^`]*+`|(?!\}\}|\{\{)[^;]){0,1000}+ \}\}
    | \$\{[A-Za-z_] [^{}\r\n]{0,300} \}                          # ${name}
    | <%[=-] (?:(?!%>).){1,500} %>                               # <%= name %>
    | @[A-Z][A-Z0-9_]{1,100}@ | @@\w{1,100}@@ | %%\w{1,100}%% | \b__[A-Za-z]\w{0,100}__\b
    | \#\{[\w.]{1,100}\}\# | \$\([A-Z][\w.]{1,100}\)
"""
_AT_MARK_OR_MARGIN = r"(?=[{<\[$@%_\#]|^)"
"""Every tag begins there. To say so first makes the search several times as fast."""
_PHP_STATEMENT = r"| <\?php\s (?!\s*echo\b) (?:(?!\?>).){1,2000} \?>"  # <?php if ($a): ?>
_PHP_PLACEHOLDER = r"| <\?(?:=|php\s++echo\b) (?:(?!\?>).){1,500} \?>"  # <?= $name ?>
_STAND_INS = (("x", "x"), ("1", "1"), ('"', "x"))
"""A word, a number and a string, each as its outer and its inner character."""
_NOTHING = (" ", " ")
_LINE_START, _LINE_END = re.compile(r"(?:\A|[\r\n])[ \t]*+\Z"), re.compile(r"[ \t]*+(?![^\r\n])")
_PROP_NAME = re.compile(r"(?<!\bvar|\blet)(?<!\bconst)\s[\w:-]+=\Z")
_TAG_GOES_ON = re.compile(r"\s*+[\w/>{]")
_DEEPEST = 200


class Tag(NamedTuple):
    start: int
    end: int
    text: str
    is_statement: bool
    """Whether it steers the template, as `{% if a %}` does. Others stand for a value."""

    @property
    def is_go(self) -> bool:
        """`{{ .Values.a }}` and `{{ include "a" . }}` are, and `{{ a.b }}` is not."""
        return re.match(r"\{\{-?\s*(?:[.$]|\w+ +[\".$(])", self.text) is not None

    @property
    def shown(self) -> str:
        """The tag on one short line, for a message."""
        words = " ".join(self.text.split())
        return words if len(words) <= 60 else words[:57] + "..."


@cache
def _pattern(with_php: bool) -> re.Pattern[str]:
    statement = _STATEMENT + _PHP_STATEMENT * with_php
    placeholder = _PLACEHOLDER + _PHP_PLACEHOLDER * with_php
    flags = re.VERBOSE | re.DOTALL | re.MULTILINE
    return re.compile(f"{_AT_MARK_OR_MARGIN}(?:(?P<statement>{statement})|{placeholder})", flags)


def find_tags(text: str, language: Language) -> list[Tag]:
    """Return all that looks like a tag, in strings and comments too. In PHP, `<?php` is none.

    Nor is `${a}` in a package's language, where an error can lay bare the text of any string.
    """
    has_jsx = language.name in ("javascript", "tsx") and ("/>" in text or "</" in text)
    return [
        Tag(found.end() - len(tag), found.end(), tag, found["statement"] is not None)
        for found in _pattern(language.name != "php").finditer(text)
        for tag in [found[0].lstrip()]
        if not (language.is_from_package and tag.startswith("$"))
        if not (has_jsx and _is_prop(text, found))
    ]


def _is_prop(text: str, tag: re.Match[str]) -> bool:
    """Whether it is the object in `<A value={{ id }} />`. In `var a={{ id }};` it is a tag."""
    before = text[max(tag.start() - _DEEPEST, 0) : tag.start()]
    return bool(_PROP_NAME.search(before) and _TAG_GOES_ON.match(text, tag.end()))


def renderings(text: str, tags: list[Tag], may_vanish: bool) -> Iterator[str]:
    """Yield texts that the template could give. Each is as long as the template.

    `{"a": {{ b }}}` gives `{"a": xxxxxxx}`, `{"a": 1111111}` and `{"a": "xxxxx"}`. A tag that has
    its line to itself may give nothing, and with `may_vanish` so may any other.
    """
    silent = {tag for tag in tags if tag.is_statement}
    alone = {tag for tag in tags if _has_own_line(text, tag)} | silent
    for blanked in (alone, silent) if alone != silent else (silent,):
        for stand_in in _STAND_INS:
            yield _filled(text, ((tag, _NOTHING if tag in blanked else stand_in) for tag in tags))
    if may_vanish:
        yield _filled(text, ((tag, _NOTHING) for tag in tags))


def _has_own_line(text: str, tag: Tag) -> bool:
    before = text[max(tag.start - _DEEPEST, 0) : tag.start]
    return bool(_LINE_START.search(before) and _LINE_END.match(text, tag.end))


def _filled(text: str, stand_ins: Iterable[tuple[Tag, tuple[str, str]]]) -> str:
    return spliced(
        text,
        (
            Splice(tag.start, tag.end, outer + inner * (len(tag.text) - 2) + outer)
            for tag, (outer, inner) in stand_ins
        ),
    )
