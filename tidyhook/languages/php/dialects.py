"""Files that PHP 8 rejects, since they are written for an older PHP, for Hack or for Blade."""

import re

from tidyhook.languages.base import Language
from tidyhook.text.verdict.fault import Dialect, Fault

_NEWER = "match|fn|readonly"
_BEFORE_NAME = "class|interface|extends|implements|new|instanceof|function"
_FORMS_OF_7 = {
    r"(\$\w++(?:->\w++|\[[^][\r\n]{0,100}\])*+)\{([^{};\r\n]{1,100})\}": r"\1[\2]",  # `$text{0}`
    rf"(?i)\b({_BEFORE_NAME})\s++({_NEWER})\b(?!\s++class)": r"\1 \2_",  # `class Match`
    rf"(?i)(?<![\w$>:])({_NEWER})(?=::|\((?:[^()]++|\([^()]*+\))*+\)\s*+;)": r"\1_",  # `match($a);`
}
_FORMS_OF_5 = {
    r"=\s*+&\s*+(?=new\b)": "= ",  # `$a =& new A`
    r"(?<=[(,])\s*+&(?=\s*+\$)": " ",  # `update(&$row)`
}
"""What each version allowed, and what stands for it now."""
_TOKENS_OF_7 = {"??", "??=", "<=>", "..."}
_TOKENS_OF_8 = {"?->", "#[", "|>"}
"""A text that has one of these is not older."""
_BLADE_COMMENT = r"(?s)\{\{--.*?(?:--\}\}|\Z)"


def dialect(php: Language, text: str, fault: Fault) -> Dialect | None:
    if re.match(r"(?:#!.*\n)?<\?hh\b", text):
        return Dialect("it is written in Hack", is_certain=True)
    return _blade(php, text, fault) or _older_version(php, text)


def _blade(php: Language, text: str, fault: Fault) -> Dialect | None:
    """Blade drops `{{-- <?php old( --}}` before PHP reads it."""

    def blanked(comment: re.Match[str]) -> str:
        is_closed = comment[0].endswith("--}}")
        return " " * len(comment[0]) if is_closed and "<?" in comment[0] else comment[0]

    if (plain := re.sub(_BLADE_COMMENT, blanked, text)) == text:
        return None
    left = php.fault(plain)
    is_same = left and left.offset == fault.offset
    return None if is_same else Dialect("it is a Blade template", left, is_certain=True)


def _older_version(php: Language, text: str) -> Dialect | None:
    in_7 = _replaced(text, _FORMS_OF_7)
    in_5 = _replaced(in_7, _FORMS_OF_5)
    if in_5 == text:
        return None
    lexer = php.lexer
    tokens = {text[start:end] for _, start, end, _ in lexer.scan(text, 0, lexer.leaves(text))}
    modern = in_7 if tokens & _TOKENS_OF_7 else in_5
    is_older = modern != text and not tokens & _TOKENS_OF_8 and not php.fault(modern)
    return Dialect("it has syntax that PHP 8 no longer allows") if is_older else None


def _replaced(text: str, forms: dict[str, str]) -> str:
    for old, new in forms.items():
        text = re.sub(old, new, text)
    return text
