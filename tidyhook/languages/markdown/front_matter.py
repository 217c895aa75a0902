"""Finds front matter, and tells it from prose between two horizontal rules."""

import re

from tidyhook import languages
from tidyhook.text.verdict.flaws import Flaw
from tidyhook.text.verdict.regions import Region

_OPENER = re.compile(r"(?:\+\+\+|---[ \t]*+(?P<name>(?i:ya?ml|json|toml))?)[ \t]*+(?:\r\n?|\n)")
_CLOSERS = {
    "+++": [r"\+\+\+[ \t]*+(?![^\r\n])"],
    "---": [r"---|\.\.\.[ \t]*+(?![^\r\n])", r"(?:---|\.\.\.)[ \t]*+(?![^\r\n])"],
}
"""Each loader's, by the opener. gray-matter stops at `---Hello`, where Jekyll reads on."""
_KEY = r"""["']?[\w$@][\w.:/-]*?["']? ?:(?!//)"""
_FIRST_KEY = r"(?:#[^\r\n]*+[\r\n]++)*+[a-z][\w-]*+(?::\s| *=)"
"""In lower case, since `Note: see below` is a sentence."""
_EMPTY_KEY = r"(?<![^\r\n])[ -]*+:\s"
_BODY = r"\n[ \t\r]*+\n(?:```|import |<\w|!?\[.*\]\(|[^\W\d][^\s:=]*+(?: [^\s:=]++){3})"
"""After an empty line: a code fence, an import, a tag, a link or a sentence."""


def front_matter(text: str) -> Region | None:
    """The front matter of a text, if it has any that is closed."""
    if not (opener := _OPENER.match(text)) or not (ends := _ends(opener)):
        return None
    regions = [Region(_language(opener), text, opener.end(), end) for end in ends]
    region = regions[0]
    if len(regions) > 1 and _is_broken(region.language, region.source):
        region = next((r for r in regions[1:] if not _is_broken(r.language, r.source)), region)
    may_be_rule = opener[0].rstrip() == "---"
    if not region.source.strip() or (may_be_rule and not _has_keys(region.source)):
        return None
    if re.search(_BODY, region.source):
        region.doubt = f"the front matter may lack its closing {text[:3]}, and run into the text"
    return region


def never_closed(text: str) -> Flaw | None:
    """Keys follow the opener, and no closer does. gray-matter then takes the text for data too."""
    opener = _OPENER.match(text)
    if not opener or _ends(opener) or not re.match(_FIRST_KEY, rest := text[opener.end() :]):
        return None
    is_broken = _is_broken(_language(opener), rest)
    return Flaw(0, f"the front matter has no closing {text[:3]}") if is_broken else None


def empty_key(text: str) -> Flaw | None:
    """YAML 1.2 allows `: a`. Neither gray-matter nor a loader that is based on libyaml does."""
    region = front_matter(text)
    if not region or region.language != "yaml" or not re.search(_EMPTY_KEY, region.source):
        return None
    from tidyhook.languages.yaml.libyaml import syntax_fault

    fault, source = syntax_fault(region.source), region.source
    if fault and source.startswith(":", fault.offset) and not _is_broken("yaml", source):
        return Flaw(region.offset(fault.offset), "a key is missing before ':'")
    return None


def _language(opener: re.Match[str]) -> str:
    name = opener["name"] or ("toml" if opener[0].startswith("+") else "yaml")
    return name.lower().replace("yml", "yaml")


def _ends(opener: re.Match[str]) -> list[int]:
    """Where one loader or another ends the front matter."""
    closers = (re.compile(rf"[\r\n](?:{closer})") for closer in _CLOSERS[opener[0][:3]])
    found = (closer.search(opener.string, opener.end() - 1) for closer in closers)
    return sorted({closer.start() + 1 for closer in found if closer})


def _is_broken(language: str, source: str) -> bool:
    return languages.load(language).fault(source) is not None


def _has_keys(block: str) -> bool:
    """Whether the lines between two `---` are meant as data, as `title: Notes` is.

    An empty line first is how a horizontal rule is written. Then most lines must have a key, and
    in lower case, since `Note: see below` is a sentence.
    """
    lines = block.splitlines()
    keyed = [line for line in lines if re.match(_KEY, line.lstrip())]
    if not keyed or lines[0].strip():
        return bool(keyed)
    outermost = [line for line in lines if line[:1] not in " \t#-"]
    return 2 * sum(line[0].islower() for line in keyed) > len(outermost)
