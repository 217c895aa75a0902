"""Asks expat whether a text is well-formed.

No handler is set, so no external entity or DTD is ever opened. expat itself gives up on entities
that expand to over 8 MiB and 100 times the text.
"""

import pyexpat


def complaint(text: str) -> tuple[int, str] | None:
    """The offset and the message of the first error, if there is one."""
    found = _first_error(text)
    if not found or text[found[0] : found[0] + 1].isascii():
        return found
    from tidyhook.languages.xml.names import for_expat

    # In `</a＞`, the last character may be part of a name, but is more likely the error.
    later = _first_error(for_expat(text))
    return later if not later or later[0] > text.find(">", found[0]) >= 0 else found


def namespace_complaint(text: str) -> tuple[int, str] | None:
    """The first error of a well-formed text, for a parser that knows namespaces."""
    from tidyhook.languages.xml.names import for_expat

    return _first_error(text, "\1") and _first_error(for_expat(text), "\1")


def _first_error(text: str, namespace_separator: str | None = None) -> tuple[int, str] | None:
    if text.startswith("\ufeff"):  # decoding took the first, and expat would pass over this one
        return 0, "a second byte order mark"
    data = text.encode(errors="surrogatepass")
    # The text is decoded, whatever its declaration says.
    parser = pyexpat.ParserCreate("utf-8", namespace_separator)
    try:
        parser.Parse(data, True)
    except pyexpat.ExpatError as error:
        before = data[: max(parser.ErrorByteIndex, 0)].decode(errors="ignore")
        return len(before), pyexpat.ErrorString(error.code)
    return None
