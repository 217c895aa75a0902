"""Recognises text that fails to parse because it is in another format, such as a template."""

import re
from collections.abc import Callable

from tidyhook.languages.base import Language
from tidyhook.text.fault import Fault

_BEGINNINGS = {
    "it is a Git LFS pointer": r"version https://git-lfs\.github\.com/spec/",
    "it is encrypted": (  # Ansible, git-crypt, PGP, age and OpenSSL
        r"\$ANSIBLE_VAULT;|\0GITCRYPT|-----BEGIN [A-Z ]*(?:MESSAGE|ENCRYPTED)"
        r"|age-encryption\.org/|U2FsdGVkX1"
    ),
    "it holds only a path, as a symbolic link does that is checked out as text": (
        r"/?(?:[\w@.+-]++/)++[\w@.+-]++\r?\n?\Z"
    ),
    "it is markup, not code": r"\s*+<(?:\?xml\b(?![\s\S]{0,500}<TS)|\?php\b|(?i:!DOCTYPE html))",
}
_FRONT_MATTER = r"---[ \t]*+\r?\n(?:[\w# \t-].*+\n|\r?\n){0,200}?---[ \t]*+\r?\n"
# Lines that another tool takes out before the file is parsed.
_FOREIGN_LINES = {
    "it is a Velocity template": r"#(?:set|if|elseif|foreach|parse|macro)[ \t]*+\([ \t!]*+\$",
    "it is written for a preprocessor": (
        r"#(?:if|ifn?def|el(?:se|if)|endif|define|undef|include|pragma|(?:end)?region)"
        r"(?=[ \t]++[\w!\"<(]|[ \t\r]*+$)"
    ),
}
# Tags that steer a template and leave no text: Jinja and Django, Go and Helm, Handlebars, ERB,
# PHP, FreeMarker and Template Toolkit.
_STATEMENT = re.compile(
    r"""
      \{%[-+]?\s*[a-z_]+\b (?:(?!%\}|\{%).){0,500} %\}
    | \{\#-?[ ] [^\r\n{}]{0,500} [ ]-?\#\}
    | \{\{-?\s*(?:(?:if|range|with|define|block)[ ][^{};]{1,500}|else\b[^{};]{0,500}|end\s*-?)\}\}
    | \{\{~?[\#/^] \w [^{}\r\n]{0,500} \}\}
    | \{\{-?\s*/\* [^{}]{0,500} \*/\s*-?\}\}
    | <%[-_\#]?[ ] [^%]{1,500} %>
    | <\?(?:php\b|=) [^?]{1,500} \?>
    | </?\#(?:if|else|elseif|list|assign|include|macro)\b [^<>]{0,500} >
    | \[%[-+]?[ ]* (?:IF|ELSE|END|FOREACH|if|else|endif|for|endfor)\b [^%]{0,500} %\]
    """,
    re.VERBOSE | re.DOTALL,
)
# Tags that a value replaces. The start of the body tells them from a set or an object in braces.
_PLACEHOLDER = re.compile(
    r"""
      \$?\{\{ (?<!\)\{\{) (?<!\)[ ]\{\{) -?[ ]*  # not Java's `new List() {{ add(a) }}`
        (?: [.$][A-Za-z_ ]
          | (?:include|template|tpl|toJson|toYaml|toToml|quote|default|printf|required|index)[ ]
          | [A-Za-z_][\w.-]{0,200}+ (?:[(\[] [^{}\r\n]{0,200}? [)\]])?
            (?=[ ]*(?:-?\}\}|[|.~+*/]|[=!]=)|[ ](?:if|or|and|is)[ ])
          | (?:"[^"\r\n]{0,200}"|'[^'\r\n]{0,200}') (?=[ ]*[|~%.]|[ ]if[ ])
        ) [^{};\r\n]{0,300} \}\}
    | \$\{[A-Za-z_] [^{}\r\n]{0,300} \}
    | <%[=-] [^%\r\n]{1,300} %>
    | @[A-Z][A-Z0-9_]{1,100}@ | @@\w{1,100}@@ | %%\w{1,100}%%
    | \#\{[\w.]{1,100}\}\# | \$\([A-Z][\w.]{1,100}\)
    """,
    re.VERBOSE,
)
_STAND_INS: tuple[Callable[[int], str], ...] = (
    lambda length: "x" * length,
    lambda length: "1" * length,
    lambda length: '"' + "x" * (length - 2) + '"',
    lambda length: " " * length,
)


def reason_to_skip(text: str, language: Language, fault: Fault) -> str | None:
    """Say why text with a fault was never meant to parse as it stands."""
    text, language, fault = language.part_at_fault(text, fault)
    for reason, beginning in _BEGINNINGS.items():
        if re.match(beginning, text):
            return reason
    if not language.has_documents and re.match(_FRONT_MATTER, text):
        return "it is a template with front matter"
    if tag := _statement(text, language, fault) or _placeholder(text, language, fault):
        shown = " ".join(tag[0].split())
        return f"it is a template: {shown if len(shown) <= 60 else shown[:57] + '...'}"
    return _foreign_lines(text, language, fault) or language.dialect(text, fault)


def _foreign_lines(text: str, language: Language, fault: Fault) -> str | None:
    """Say which tool's lines the text has, if the parser minds them."""
    for reason, pattern in _FOREIGN_LINES.items():
        blanked, count = re.subn(rf"(?m)^[ \t]*+{pattern}.*", _blank, text)
        if count and _differ(fault, language.fault(blanked)):
            return reason
    return None


def _blank(found: re.Match[str]) -> str:
    return re.sub(r"[^\r\n]", " ", found[0])


def _statement(text: str, language: Language, fault: Fault) -> re.Match[str] | None:
    """Return a statement tag if the parser minds them, as it does not in a string or comment."""
    first = _STATEMENT.search(text)
    if first is None:
        return None
    blanked = _STATEMENT.sub(_blank, text)
    if _differ(fault, language.fault(blanked)):
        return first
    # Python names an unclosed bracket far below ahead of the tag, so ask about the head alone.
    end = first.end()
    return first if _differ(language.fault(text[:end]), language.fault(blanked[:end])) else None


def _placeholder(text: str, language: Language, fault: Fault) -> re.Match[str] | None:
    """Return a placeholder on the line of the fault, if filling them in mends that line."""
    start = max(text.rfind("\n", 0, fault.offset), text.rfind("\r", 0, fault.offset)) + 1
    line_end = re.compile(r"[\r\n]").search(text, fault.offset)
    end = line_end.start() if line_end else len(text)
    tag = _PLACEHOLDER.search(text, start, end)
    if tag and not language.owns_tag(text, tag):
        for stand_in in _STAND_INS:
            left = language.fault(_fill(text, stand_in))
            if left is None or left.offset > end:
                return tag
    return None


def _fill(text: str, stand_in: Callable[[int], str]) -> str:
    return _PLACEHOLDER.sub(lambda tag: stand_in(len(tag[0])), text)


def _differ(one: Fault | None, other: Fault | None) -> bool:
    return (one and (one.offset, one.message)) != (other and (other.offset, other.message))
