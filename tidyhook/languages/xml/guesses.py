"""How a reading of XML is made."""

from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice


def replacing(start: int, end: int, new: str, title: str) -> Reading:
    return Reading((Splice(start, end, new),), title)
