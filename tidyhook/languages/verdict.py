"""The verdict on a whole file: on its own syntax, and on the regions in it."""

from __future__ import annotations

from tidyhook import languages
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.languages.base import Language
    from tidyhook.text.verdict.flaws import Strict
    from tidyhook.text.verdict.regions import Region


class Rejection:
    """A file's text or a region's code that is not valid. Without a `fault`, it has flaws."""

    def __init__(
        self, text: str, language: Language, fault: Fault | None, region: Region | None = None
    ) -> None:
        self.text, self.language, self.fault, self.region = text, language, fault, region

    def in_file(self, fault: Fault) -> Fault:
        """Turn a fault of `text` into a fault of the file."""
        region = self.region
        return Fault(region.code_offset_in_file(fault.offset), fault.message) if region else fault


def rejection(text: str, language: Language, strict: Strict | None = None) -> Rejection | None:
    """The first part of a file that is not valid, or None if all of it is."""
    outer = language.outer or language
    if fault := language.fault(text):
        return Rejection(text, outer, fault)
    for region in language.regions(text, strict):
        if found := of_region(region, strict):
            return found
    return Rejection(text, outer, None) if language.flaws(text, strict) else None


def of_region(region: Region, strict: Strict | None) -> Rejection | None:
    if region.is_plainly_valid():
        return None
    language = languages.load(region.language).in_region
    fault = language.fault(region.code)
    if fault or language.flaws(region.code, strict if region.takes_strict else None):
        return Rejection(region.code, language, fault, region)
    return None
