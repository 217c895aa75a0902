"""Recognises text that fails to parse because it was never meant to, such as a template.

A sign such as `<?xml` or `{{ a }}` counts only if it explains the fault, or begins the file.
"""

import re

from tidyhook.identify import templates
from tidyhook.identify.conflicts import error_at
from tidyhook.identify.names import interpreter, interpreters
from tidyhook.identify.templates import Surroundings
from tidyhook.languages.base import Encodings, Language
from tidyhook.languages.verdict import Rejection
from tidyhook.results import Error
from tidyhook.text.lines import offset_of, position
from tidyhook.text.offsets import UNDECODED
from tidyhook.text.verdict.fault import Dialect, Fault

_BEGINNINGS = {
    "it is a Git LFS pointer": r"version https://git-lfs\.github\.com/spec/",
    "it is encrypted": (  # Ansible, git-crypt, PGP, age and OpenSSL
        r"\$ANSIBLE_VAULT;|\0GITCRYPT|-----BEGIN [A-Z ]*(?:MESSAGE|ENCRYPTED)"
        r"|age-encryption\.org/|U2FsdGVkX1"
    ),
    "it holds only a path, as a symbolic link does that is checked out as text": (
        r"/?(?:[\w@.+-]++/)++[\w@.+-]++\r?\n?\Z"
    ),
}
_MARKUP = {
    "it is a Qt translation file": r"\s*+(?:<[?!][^>]{0,200}>\s*+){0,2}<TS\b[^>]*+>\s*+<",
    "it is markup, not code": r"\s*+<(?:\?xml\b|\?php\b|(?i:!DOCTYPE))",
}
_MARKUP_LANGUAGES = ("php", "svelte", "vue", "xml")
_MAY_BEGIN_WITH_DASHES = ("markdown", "yaml")
_FRONT_MATTER = r"---[ \t]*+\r?\n(?:[\w# \t-].*+\n|\r?\n){0,200}?---[ \t]*+\r?\n"
_OTHER_INTERPRETERS = (
    "sh bash dash ksh zsh fish ruby perl php lua luajit tclsh wish expect awk gawk rscript julia "
    "groovy pwsh osascript escript elixir swift scala kotlin racket guile runghc make"
).split()
_TWO_BYTES = rb"[\x81-\xfe][\x40-\x7e\x80-\xfe]"
_LINES_PER_STOP = 3
"""Text in another language stops the parser at least this often. A slip stops it once or twice."""
_ALONE = Surroundings()


def other_format(
    text: str, language: Language, fault: Fault, around: Surroundings = _ALONE
) -> Dialect | None:
    """Say what else a text with a fault is, such as a template. None means that it is broken."""
    text = re.sub(r"\r(?!\n)", "\n", text)
    markup = {} if language.name in _MARKUP_LANGUAGES else _MARKUP
    for reason, beginning in (_BEGINNINGS | markup).items():
        if re.match(beginning, text):
            return Dialect(reason)
    head = None if language.name in _MAY_BEGIN_WITH_DASHES else re.match(_FRONT_MATTER, text)
    if head and language.fault(head[0]):  # in Lua, such lines may be comments
        return Dialect("it is a template with front matter")
    if program := _other_interpreter(text, language):
        return Dialect(f"it is a script for {program}, as its first line says")
    return (
        _two_byte_encoding(text, language, fault)
        or templates.template(text, language, fault, around)
        or _dialect(text, language, fault, around)
    )


def _dialect(text: str, language: Language, fault: Fault, around: Surroundings) -> Dialect | None:
    """A file that was valid without a dialect, and does not name one, more likely has a slip."""
    if not (dialect := language.dialect(text, fault)):
        return None
    if dialect.sign and around.has_above(dialect.sign):
        return Dialect(f"it is written for the tool that reads {dialect.sign}", dialect.fault)
    if dialect.is_certain or dialect.is_doubtful or dialect.fault:
        return dialect
    earlier = [old for old in around.earlier() if old.strip()]
    if earlier and not any(map(language.fault, earlier)):
        reason = f"it was plain {language.name} before, but now {dialect.reason}"
        return Dialect(f"{reason}: if that is meant, commit it once unchecked", is_doubtful=True)
    return dialect


def _two_byte_encoding(text: str, language: Language, fault: Fault) -> Dialect | None:
    """In Shift JIS, Big5 and GBK, a letter's second byte may be that of `\\`, as in `"表"`."""
    if Encodings.ANY not in language.encodings or not UNDECODED.search(text):
        return None
    paired = re.sub(_TWO_BYTES, b"x", text.encode(errors="surrogateescape"))
    letters = paired.decode("latin-1")
    reason = "it seems to be in an encoding such as Shift JIS: save it as UTF-8"
    if not (left := language.fault(letters)):
        return Dialect(reason)
    line = position(letters, left.offset)[0]
    is_later = line > position(text, fault.offset)[0]
    return Dialect(reason, Fault(offset_of(text, line, 1), left.message)) if is_later else None


def errors(text: str, found: Rejection, dialect: Dialect) -> tuple[Error, ...]:
    """Return the error, without repairs, that a file has even when it is read as that dialect."""
    if not dialect.fault:
        return ()
    fault = found.in_file(dialect.fault)
    message, region = fault.message, found.region
    if region:
        message = region.message_in_file(message, text, region.code_offset_in_file)
    return (error_at(text[: fault.offset], message, dialect.reason),)


def _other_interpreter(text: str, language: Language) -> str | None:
    """Return the `ruby` of `#!/usr/bin/env ruby`, if the text is far from its supposed language."""
    program = interpreter(text[:256].encode(errors="replace"))
    own = interpreters().get(program)
    if own == language.name or not (own or program in _OTHER_INTERPRETERS):
        return None
    lines = sum(not line.lstrip().startswith("#") for line in text.splitlines() if line.strip())
    stops = sum(1 for _ in language.parse(text.replace("\r\n", "\n") + "\n").stops())
    return program if stops * _LINES_PER_STOP >= lines else None
