"""Draws one line of source so that it fits, shows every character, and lines up with carets."""

from rich.cells import cell_len
from rich.text import Text

from tidyhook.report.changes import Line
from tidyhook.report.terminal import printable

_TAB_CELLS = 4
_CUT = "..."


def draw(line: Line, color: str, width: int, encoding: str) -> tuple[Text, str]:
    """Return at most `width` cells around the line's first mark, and carets for its marks."""
    body = line.text.rstrip("\r\n")
    focus = min(line.marks[0][0], len(body)) if line.marks else 0
    low, high = max(0, focus - width), min(len(body), focus + width)
    glyphs = {index: _glyph(body[index], encoding) for index in range(low, high)}
    start, stop = _window(glyphs, focus, width - 2 * len(_CUT))

    code = Text(_CUT if start else "", color)
    carets = " " * len(code)
    for index in range(start, stop):
        marked = any(first <= index < last for first, last in line.marks)
        code.append(glyphs[index], "bold underline" if marked and color else None)
        carets += " ^"[marked] * cell_len(glyphs[index])
    if stop < len(body):
        code.append(_CUT)
    elif "^" not in carets:  # the mark is on the line end, or on a character without width
        carets = " " * (len(carets) - sum(cell_len(glyphs[i]) for i in range(focus, stop))) + "^"
    return code, carets.rstrip()


def _glyph(character: str, encoding: str) -> str:
    return " " * _TAB_CELLS if character == "\t" else printable(character, encoding)


def _window(glyphs: dict[int, str], focus: int, room: int) -> tuple[int, int]:
    """Grow a range around `focus` while it fits: a little to the right, then left, then right."""
    start = stop = focus
    reserved = room - room // 4
    for rightward, keep in (True, reserved), (False, 0), (True, 0):
        while (index := stop if rightward else start - 1) in glyphs:
            cells = cell_len(glyphs[index])
            if room - cells < keep:
                break
            room -= cells
            start, stop = min(start, index), max(stop, index + 1)
    return start, stop
