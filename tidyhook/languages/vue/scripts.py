"""What Vue and Svelte share: `<script>` blocks, and the language that each is in."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tidyhook.languages.base import Encodings, Language
from tidyhook.text.verdict.flaws import Flaw, Strict
from tidyhook.text.verdict.regions import Region

COMMENT = r"<!--.*?(?:-->|\Z)"
ATTRIBUTES = r"""(?:=\s*+"[^"]*+"|=\s*+'[^']*+'|[^<>])*+"""
"""A value may hold `>`, as in `generic="T extends Map<K, V>"`."""
_ATTRIBUTE = r"""([^\s=]++)(?:\s*+=\s*+("[^"]*+"|'[^']*+'|\S++))?"""
_LANGUAGES = {
    **dict.fromkeys(("", "js", "jsx", "javascript", "ecmascript", "babel", "module"), "javascript"),
    **dict.fromkeys(("ts", "typescript"), "typescript"),
    "tsx": "tsx",
}


class Block(NamedTuple):
    """The text between a start tag and its end tag, which is not read as markup."""

    start: int
    end: int
    lang: str
    """The `ts` of `lang="ts"` or of `type="text/ts"`."""


def raw_block(tag: re.Match[str]) -> Block:
    """The block after a tag's `name` and `attributes`. With no end tag, it is all the rest."""
    closer = re.compile(rf"</{re.escape(tag['name'])}\s*+>").search(tag.string, tag.end())
    values = {name: value.strip("\"'") for name, value in re.findall(_ATTRIBUTE, tag["attributes"])}
    lang = values.get("lang") or values.get("type", "").rpartition("/")[2]
    return Block(tag.end(), closer.start() if closer else len(tag.string), lang.lower())


class Component(Language):
    """Markup that is not checked, with scripts that are."""

    encodings = Encodings.WIDE | Encodings.ANY

    @property
    def outer(self) -> None:
        return None

    def scripts(self, text: str) -> Iterator[Block]:
        """The component's own `<script>` blocks."""
        raise NotImplementedError

    def regions(self, text: str, strict: Strict | None = None) -> Sequence[Region]:
        return [_region(text, block) for block in self.scripts(text) if block.lang in _LANGUAGES]

    def flaws(self, text: str, strict: Strict | None = None) -> Sequence[Flaw]:
        unclosed = (block for block in self.scripts(text) if block.end == len(text))
        return [Flaw(block.start - 1, "<script> is never closed") for block in unclosed]

    def unchecked(self, text: str) -> str | None:
        other = next((b.lang for b in self.scripts(text) if b.lang not in _LANGUAGES), None)
        return other and f"its script in {other!r} was not checked"


def _region(text: str, block: Block) -> Region:
    region = Region(_LANGUAGES[block.lang], text, block.start, block.end)
    if block.end == len(text):
        region.doubt = "the script has no </script>"
    return region
