"""Names such as `<județ>`. XML's fifth edition allows them, and expat keeps to the fourth."""

import re
from itertools import chain

_CLASSES = {
    # May begin a name. Ideographs and Hangul stand in.
    r"[\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    r"\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff]": (
        range(0x4E00, 0x9FA6),
        range(0xAC00, 0xD7A4),
    ),
    # May only go on with one. Hebrew's accents stand in, which may not begin one for expat.
    r"[\u0346-\u035f\u0362-\u036f\u203f\u2040]": (
        range(0x591, 0x5A2),
        range(0x5A3, 0x5BA),
        range(0x5BB, 0x5BE),
    ),
}
"""The characters of names beyond ASCII, and those that expat takes in the same places."""


def for_expat(text: str) -> str:
    """The text with a stand-in for each such character. Names that differ still do."""
    characters, stand_ins = "".join(set(text)), dict[int, int]()
    for pattern, known in _CLASSES.items():
        stand_ins.update(
            zip(map(ord, re.findall(pattern, characters)), chain(*known), strict=False)
        )
    return text.translate(stand_ins)
