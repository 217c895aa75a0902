"""Where an element that was left open ends, and the end tag that says so."""

import re
from collections.abc import Sequence
from itertools import groupby

from tidyhook.languages.xml.tags import Tag, first_from
from tidyhook.text.lines import indentation, line_end, line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_MARRED_END = r"(?:/?[<＜‹][/／\\]?|[/／]|(?<![\w:<-])|(?<=[^\x00-\x7f])){}/?[>＞›]"
"""What may be left of an end tag: `/a>`, `a>`, `<a/>`, `/<a>`, `<\\a>` or `＜/a＞`."""


def closing(
    text: str, tags: Sequence[Tag], unclosed: Sequence[Tag], limit: int, *, is_flat: bool = False
) -> Reading:
    """End tags for these start tags, each where the indentation ends its element.

    One that is there but marred is mended instead. With `is_flat`, a tag that has no deeper lines
    below it takes those that are as deep as itself.
    """
    waiting, mended, inserted = [*unclosed], [], []
    while waiting:
        tag = waiting.pop()
        place = end_by_indentation(text, tags, tag, limit)
        if is_flat and place == tag.end:
            place = end_by_indentation(text, tags, tag._replace(margin=tag.margin - 1), limit)
        if waiting and _lacks_slash(text, waiting[-1], tag):
            waiting.pop()
            mended.append(Splice(tag.start + 1, tag.start + 1, "/"))
        elif remains := from_remains(text, tag, min(place, line_end(text, tag.end))):
            mended.append(remains)
        else:
            inserted.append(end_tag(text, tag, place))
    splices = sorted(inserted, key=lambda splice: splice.start)
    merged = [
        Splice(start, start, "".join(splice.text for splice in same))
        for start, same in groupby(splices, lambda splice: splice.start)
    ]
    names = dict.fromkeys(f"</{tag.name}>" for tag in reversed(unclosed))
    title = f"{'mend' if mended else 'insert'} {' and '.join(names)}"
    return Reading(tuple(sorted({*merged, *mended})), title)


def from_remains(text: str, tag: Tag, limit: int) -> Splice | None:
    """Mend the first thing after a start tag that looks like its end tag, but is no tag of it."""
    for found in re.compile(_MARRED_END.format(re.escape(tag.name))).finditer(text, tag.end, limit):
        if found[0] not in (f"<{tag.name}>", f"</{tag.name}>"):
            return Splice(*found.span(), f"</{tag.name}>")
    return None


def _lacks_slash(text: str, opener: Tag, tag: Tag) -> bool:
    """Whether the second is the `<a>` that ends the line `<a>1<a>`."""
    is_on_line = "\n" not in text[opener.end : tag.start] and tag.after_text
    return is_on_line and text[tag.start : tag.end] == f"<{opener.name}>"


def end_tag(text: str, opener: Tag, place: int) -> Splice:
    """It gets a line of its own if the content has. With no content, `<a>` becomes `<a/>`."""
    if place == opener.end:
        return Splice(place - 1, place - 1, "/")
    is_block = re.compile(r"[ \t]*+(?:<!--.*?-->[ \t]*+)?\n").match(text, opener.end, place)
    margin = f"\n{indentation(text, opener.start)}" if is_block else ""
    return Splice(place, place, f"{margin}</{opener.name}>")


def end_by_indentation(text: str, tags: Sequence[Tag], opener: Tag, limit: int) -> int:
    """The end of the last line below a start tag that is deeper than it, or of its own line."""
    later = (
        tag for tag in tags[first_from(tags, opener.end) : first_from(tags, limit)] if tag.leads
    )
    end = end_of_words(text, next((t.start for t in later if t.margin <= opener.margin), limit))
    while text.endswith("-->", opener.end, end):  # a comment on what follows
        comment = text.rfind("<!--", opener.end, end)
        before = text[line_start(text, comment) : comment]
        if comment < 0 or before.strip() or len(before.expandtabs(4)) > opener.margin:
            break
        end = end_of_words(text, comment)
    return end


def end_of_words(text: str, limit: int) -> int:
    return len(text[:limit].rstrip())
