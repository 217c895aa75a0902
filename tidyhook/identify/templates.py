"""Whether a text is a template: one test, for every language and every syntax of tags.

A text is a template only if its tags are what is wrong with it. So the parser must get further
once they are filled in, and some tag must be *bare*: outside every string, comment and name.
Where the language's own strings hold such tags, as Ansible's do, a bare one may only have slipped
out of its string. Then the rest of the file, or the project around it, has to tell.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from tidyhook.identify.tags import Tag, find_tags, renderings
from tidyhook.languages.base import Language
from tidyhook.text.lexing.lexer import COMMENT
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.verdict.fault import Dialect, Fault

_QUOTED_OR_NOTE = re.compile(r""""(?:[^"\\]|\\.)*+"|(?<!\w)'[^']*+'|(?<!\S)(?:#|//).*""")
_LONE_QUOTE = re.compile(r"""["`]|(?<!\w)'|'(?!\w)""")
_NEAR = 300
_MAY_BE = "most of its tags have no quotes, so it may be a template: if so, exclude it"


class Surroundings(NamedTuple):
    """What is known of a text beyond itself."""

    earlier: Callable[[], Sequence[str]] = tuple
    """The text before the change: none for a new file, and one for each side of a merge."""
    is_rendered: Callable[[], bool | None] = lambda: None
    """Whether the project fills in the files of its folder; None if nothing shows it."""
    has_above: Callable[[str], bool] = lambda name: False
    """Whether a file of this name is in its folder, or in one above."""


class Exposure(NamedTuple):
    """A text's tags, by where they stand."""

    bare: list[Tag]
    quoted: int
    """How many are in strings."""
    strings: set[int | None]
    """The start of each string that bare tags may have slipped out of, and None for no string."""

    @property
    def is_sure(self) -> bool:
        """Whether missing quotes cannot explain some bare tag, such as a line `{{- if .a }}`."""
        return None in self.strings

    @property
    def is_habit(self) -> bool:
        """Whether tags are bare in more places than slips would explain.

        Ansible's users forget the quotes again and again, so Jinja's must be bare more often than
        quoted. Go's templates mix the two freely, and for their tags two places are enough.
        """
        return len(self.strings) > max(self.quoted * (not self.bare[0].is_go), 1)


def template(text: str, language: Language, fault: Fault, around: Surroundings) -> Dialect | None:
    """Name a tag that shows a text with a fault to be a template, if it is one."""
    if not (tags := find_tags(text, language)):
        return None
    if language.name == "xml" and language.is_data:
        return _markup_template(text, language, fault, tags, around)
    if not language.is_data and not _has_bare_tag(text, language, tags):
        return None
    if not _tags_explain_fault(text, language, fault, tags) and not around.is_rendered():
        return None
    found = exposure(text, language, tags)
    is_so = _is_template(found, language, around)
    return Dialect(_reason(found.bare[0])) if is_so or (is_so is None and found.is_habit) else None


def _has_bare_tag(text: str, language: Language, tags: list[Tag]) -> bool:
    """In code this is quicker to see than whether tags explain a fault. `__init__` is a name."""
    marked = [tag for tag in tags if not tag.text.isidentifier()]
    return bool(marked and exposure(text, language, marked).bare)


def _markup_template(
    text: str, language: Language, fault: Fault, tags: list[Tag], around: Surroundings
) -> Dialect | None:
    """In XML, text needs no quotes, so a tag cannot have slipped out of them.

    A statement outside comments and CDATA is enough, as each of its branches may open the same
    element. So is `<%= a %>`, which no XML has. But not if the last commit had them and was valid.
    """
    if text.startswith("&", fault.offset) and not any(
        t.start <= fault.offset < t.end for t in tags
    ):
        return None  # no branch of a statement would mend this reference
    if _tags_explain_fault(text, language, fault, tags):
        return Dialect(_reason(next((tag for tag in tags if tag.end > fault.offset), tags[-1])))
    inert = {COMMENT, *language.lexer.having(Role.STRING)}
    signs = [
        tag
        for tag, kind in zip(tags, _covers(text, language, tags), strict=True)
        if kind not in inert and (tag.is_statement or tag.text.startswith("<%"))
    ]
    earlier = around.earlier() if signs else ()
    was_valid = any(signs[0].text in old and not language.fault(old) for old in earlier)
    return Dialect(_reason(signs[0])) if signs and not was_valid else None


def parsing_template(text: str, language: Language, around: Surroundings) -> Dialect | None:
    """The same for a text that parses only by chance, as YAML's `name: {{ .name }}` does.

    `--strict` finds a flaw in it. It is skipped only if its project shows that it is rendered. If
    it merely has many bare tags, it is reported, but `--fix` adds no quotes to them.
    """
    if not language.outer or not (tags := find_tags(text, language)):
        return None
    found = exposure(text, language, tags)
    is_so = _is_template(found, language, around)
    if is_so and around.is_rendered():
        return Dialect(_reason(found.bare[0]))
    is_doubtful = is_so or (is_so is None and found.is_habit)
    return Dialect(_MAY_BE, is_doubtful=True) if is_doubtful else None


def _is_template(found: Exposure, language: Language, around: Surroundings) -> bool | None:
    """None if neither its tags, nor its last commit, nor its project can tell."""
    if not found.bare or any(_had_them(old, language, found.bare) for old in around.earlier()):
        return False
    return found.is_sure or around.is_rendered()


def _reason(tag: Tag) -> str:
    kind = "written for a preprocessor" if re.match(r"#\w+(?: [^($]|$)", tag.text) else "a template"
    return f"it is {kind}: {tag.shown}"


def exposure(text: str, language: Language, tags: list[Tag]) -> Exposure:
    bare, quoted = [], 0
    for tag, kind in zip(tags, _covers(text, language, tags), strict=True):
        if kind is None and not _lost_its_quote(text, language, tag):
            bare.append(tag)
        else:
            quoted += kind != COMMENT
    return Exposure(bare, quoted, {language.string_around(text, tag.start) for tag in bare})


def _tags_explain_fault(text: str, language: Language, fault: Fault, tags: list[Tag]) -> bool:
    """Whether filling the tags in gets the parser past the line of its fault."""
    start, end = line_start(text, fault.offset), line_end(text, fault.offset)
    here = [tag for tag in tags if start < tag.end and tag.start < end]
    # jQuery's `$(Menu)` is code, and so is `{{ a }}` in Python. Code does not vanish.
    may_vanish = any(language.is_data or language.fault(tag.text) for tag in here[:3])
    # A loop may leave a last comma, so at a statement it is enough to get past that.
    at_fault = (tag for tag in here if tag.is_statement and tag.start <= fault.offset < tag.end)
    goal = next((tag.end for tag in at_fault), end)
    for rendered in renderings(text, tags, may_vanish):
        left = language.fault(rendered)
        if left is None or left.offset > goal:
            return True
    # Python's lexer runs ahead of its parser, and may complain of a line far below the first tag.
    first = next((tag for tag in tags if tag.is_statement and tag.end < start), None)
    if first is None:
        return False
    blanked = next(renderings(text[: first.end], [first], may_vanish=False))
    before, after = language.fault(text[: first.end]), language.fault(blanked)
    is_at_tag = before is not None and before.offset >= first.start
    return is_at_tag and not (after and first.start <= after.offset < first.end)


def _covers(text: str, language: Language, tags: list[Tag]) -> Iterator[int | None]:
    """For each tag, the terminal of the one token that holds it, or None if there is none."""
    lexer = language.lexer
    tokens = lexer.whole_tokens(text.replace("\r", "\n"))
    kind, start, end = COMMENT, 0, 0
    for tag in tags:
        while end <= tag.start:
            kind, start, end = next(tokens, (COMMENT, len(text), len(text) + 1))
        is_stray = (start, end) == tag[:2] and kind != COMMENT and kind not in lexer.accepted
        yield kind if start <= tag.start and tag.end <= end and not is_stray else None


def _lost_its_quote(text: str, language: Language, tag: Tag) -> bool:
    """Whether its line has a quote without a partner, as `dir: {{ .out }}"` does."""
    start, end = line_start(text, tag.start), line_end(text, tag.end)
    if end - start > _NEAR + len(tag.text):
        return False
    line = text[start:end]
    for inner in reversed(find_tags(line, language)):
        line = line[: inner.start] + " " + line[inner.end :]
    return _LONE_QUOTE.search(_QUOTED_OR_NOTE.sub("", line)) is not None


def _had_them(earlier: str, language: Language, tags: list[Tag]) -> bool:
    """Whether an earlier text had these tags and was valid, which shows it is no template."""
    old = find_tags(earlier, language)
    if not {tag.shown for tag in tags} <= {tag.shown for tag in old}:
        return False
    # `name: {{ .name }}` parses as YAML, but only by chance.
    return language.fault(earlier) is None and not exposure(earlier, language, old).bare
