"""Enough of CSS's properties to tell a likely repair from an unlikely one. No verdict uses this."""

import re

_STEMS = """
    accent align alignment all anchor animation appearance aspect backdrop backface background
    baseline behavior block border bottom box break caption caret clear clip color column columns
    contain container content counter cursor direction display dominant empty field fill filter
    flex float flood font forced gap grid hanging height hyphens hyphenate image initial inline
    inset isolation justify left letter lighting line list margin marker mask math max min mix
    object offset opacity order orphans outline overflow overscroll padding page paint perspective
    place pointer position print quotes resize right rotate row ruby scale scroll scrollbar shape
    size speak src stop stroke tab table text top touch transform transition translate unicode user
    vector vertical view visibility white widows width will word writing z zoom
""".split()
_NAME = re.compile(rf"[-_*$].*|(?:{'|'.join(_STEMS)})(?:-.+)?", re.IGNORECASE)


def is_property(name: str) -> bool:
    """Whether it begins as some property does, or with a vendor's prefix."""
    return _NAME.fullmatch(name) is not None
