"""Bytes to text and back, by the rules of the file's language. Nothing is guessed."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from tidyhook.languages.base import Encodings, Language

_MARKS = {  # longest first: UTF-32's mark starts with UTF-16's
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-8": codecs.BOM_UTF8,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
# Without a byte-order mark, UTF-16 and UTF-32 show by the zeros among the first four bytes.
_ZEROS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
_CODING_LINE = (
    rb"(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)"
)
_XML_DECLARATION = r"""<\?xml[^>]*\sencoding\s*=\s*["']([A-Za-z][-\w.]*)["']"""
_UNICODE_NAMES = {"unicode": "utf-16", "iso-10646-ucs-2": "utf-16", "iso-10646-ucs-4": "utf-32"}
_VENDOR_NAME = r"(?i)x-|windows-|ibm|iso-8859-\d+-"
"""Encodings that other readers know, such as `x-MacRoman`. Any other unknown name is a slip."""
_SAMPLE_BYTES = 8192
_CONTROL_BYTES = bytes([*range(9), *range(14, 27), *range(28, 32)])


class Source(NamedTuple):
    """A file's bytes and its text, with the codec and the byte-order mark that it was saved with.

    The text keeps the file's line ends. Where a language leaves the encoding open, each byte that
    is no UTF-8 is in it as a lone surrogate.
    """

    data: bytes
    text: str
    codec: str
    mark: bytes
    is_saved: bool = True
    """False for an editor's or a program's text, whose bytes are only its UTF-8."""

    def spelt(self, text: str) -> bytes:
        """Encode a part of the file. Raises UnicodeError if the codec cannot."""
        return text.encode(self.codec, "surrogateescape" if self.is_saved else "replace")

    def rewritten(self, text: str, language: Language) -> bytes | None:
        """Return the file's bytes for a new text, or None if more than that text would change."""
        with suppress(UnicodeError, UnreadableError, EncodingError):
            old, new = (self.mark + self.spelt(each) for each in (self.text, text))
            if not self.is_saved or (old == self.data and decode(new, language).text == text):
                return new
        return None


class UnreadableError(Exception):
    """The file is binary, too large, or in an encoding that Python lacks. It is skipped."""


class EncodingError(Exception):
    """The file's encoding is an error in its language. `before` is the text up to the fault."""

    def __init__(self, message: str, advice: str, before: str = "") -> None:
        super().__init__(message)
        self.advice = advice
        self.before = before


def decode(data: bytes, language: Language) -> Source:
    """Return the file's text. Raises UnreadableError or EncodingError."""
    codec, mark = _unicode_form(data)
    body, allowed = data[len(mark) :], language.encodings
    if codec == "utf-8" and _is_binary(body):
        raise UnreadableError("it is binary data")
    if codec != "utf-8" and Encodings.WIDE not in allowed:
        message = f"the file is {codec[:6].upper()}, which {language.name} does not allow"
        raise EncodingError(message, "save the file as UTF-8")
    if Encodings.CODING_LINE in allowed and (declared := _declared_codec(body)):
        if mark and declared != "utf-8":
            message = f"the byte-order mark says UTF-8, but the coding line says {declared}"
            raise EncodingError(message, "remove the one that is wrong")
        codec = declared
    elif Encodings.XML_DECLARATION in allowed:
        codec = _codec_as_declared(body, codec, has_mark=bool(mark))
    errors = "surrogateescape" if Encodings.ANY in allowed and codec == "utf-8" else "strict"
    try:
        return Source(data, body.decode(codec, errors), codec, mark)
    except UnicodeDecodeError as error:
        message = f"byte 0x{body[error.start]:02x} is not valid {codec.upper()}"
        advice = "save the file as UTF-8"
        if Encodings.CODING_LINE in allowed:
            advice += ", or name its encoding in a coding line"
        elif Encodings.XML_DECLARATION in allowed:
            advice += ", or name its encoding in its declaration"
        before = body[: error.start].decode(codec, "replace")
        raise EncodingError(message, advice, before) from None
    except (LookupError, ValueError):
        message = f"the coding line names an unknown encoding, '{codec}'"
        raise EncodingError(message, "correct the coding line") from None


def of_text(text: str) -> Source:
    """Take an editor's or a program's text. Any coding line in it describes only a saved file."""
    body = text.removeprefix("\ufeff")
    mark = codecs.BOM_UTF8 * (len(text) - len(body))
    return Source(text.encode(errors="replace"), body, "utf-8", mark, is_saved=False)


def _codec_as_declared(body: bytes, form: str, *, has_mark: bool) -> str:
    """The codec that XML's declaration names. `form` is the one that the first bytes suggest."""
    if not (found := re.match(_XML_DECLARATION, body[:_SAMPLE_BYTES].decode(form, "replace"))):
        return form
    name, before = found[1], found.string[: found.start(1)]
    try:
        codec = codecs.lookup(_UNICODE_NAMES.get(name.lower(), name)).name
        fits = "<".encode(codec) == b"<" if form == "utf-8" else form.startswith(codec)
    except (LookupError, ValueError):
        if re.match(_VENDOR_NAME, name):
            raise UnreadableError(f"its encoding, {name}, is not one that Python has") from None
        message = f"the declaration names an unknown encoding, '{name}'"
        raise EncodingError(message, "correct the declaration", before) from None
    if not fits:
        message = f"the declaration says {name}, but the file is {form[:6].upper()}"
        raise EncodingError(message, "correct the one that is wrong", before)
    return codec if form == "utf-8" and not has_mark else form


def _unicode_form(data: bytes) -> tuple[str, bytes]:
    for codec, mark in _MARKS.items():
        if data.startswith(mark):
            return codec, mark
    if 0 in data[:4]:
        wide = _ZEROS.get("".join("x" if byte else "0" for byte in data[:4]))
        if wide and not _is_binary(data[:_SAMPLE_BYTES].decode(wide, "replace").encode()):
            return wide, b""
    return "utf-8", b""


def _is_binary(data: bytes) -> bool:
    """Tell binary data from text with a stray NUL in it, which is a syntax error."""
    sample = data[:_SAMPLE_BYTES]
    if 0 not in sample:
        return False
    controls = len(sample) - len(sample.translate(None, _CONTROL_BYTES))
    return controls > max(4, len(sample) // 20)


def _declared_codec(data: bytes) -> str | None:
    if b"coding" not in data[:_SAMPLE_BYTES]:
        return None
    found = re.match(_CODING_LINE, data[:_SAMPLE_BYTES])
    if not found:
        return None
    name = found[1].decode()
    # Python reads Emacs's `utf-8-unix` and `latin-1-dos` as their first part.
    spelled = name.lower().replace("_", "-") + "-"
    if spelled.startswith("utf-8-"):
        return "utf-8"
    return "latin-1" if spelled.startswith(("latin-1-", "iso-8859-1-", "iso-latin-1-")) else name
