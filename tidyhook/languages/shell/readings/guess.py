"""How a reading of a script is made."""

from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice


def guess(title: str, *splices: Splice, cause: str = "") -> Reading:
    """Nearly any change to a script can change what later words are, so each is parsed whole."""
    return Reading(splices, title, reflows=True, cause=cause)
