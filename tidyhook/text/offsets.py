"""tree-sitter counts the bytes of UTF-8, and the rest of tidyhook counts characters."""

import re
from bisect import bisect_right

UNDECODED = re.compile("[\udc80-\udcff]")
"""How a text holds a byte that is no UTF-8."""
_STAND_INS = {
    0xDC00 + byte: byte if chr(byte).isalpha() else byte + 128 for byte in range(128, 256)
}
_STAND_INS |= dict(zip(range(0xDC91, 0xDC98), map(ord, "‘’“”•–—"), strict=True))


def utf8(text: str) -> bytes:
    """The text for tree-sitter. Each byte that could not be decoded is a letter of its own.

    Those that are quotes and dashes in all of Windows' code pages stay such.
    """
    try:
        return text.encode()
    except UnicodeEncodeError:
        return text.translate(_STAND_INS).encode(errors="replace")


class Offsets:
    def __init__(self, text: str) -> None:
        self._characters, self._bytes = [0], [0]
        """Both counts at the start, and just after each character that is not ASCII."""
        for found in () if text.isascii() else re.finditer(r"[^\x00-\x7f]", text):
            size = found.start() - self._characters[-1] + len(utf8(found[0]))
            self._characters.append(found.end())
            self._bytes.append(self._bytes[-1] + size)

    def characters(self, offset: int) -> int:
        at = bisect_right(self._bytes, offset) - 1
        return self._characters[at] + offset - self._bytes[at]

    def bytes(self, offset: int) -> int:
        at = bisect_right(self._characters, offset) - 1
        return self._bytes[at] + offset - self._characters[at]
