"""Other ways to read the text near an error, beyond edits of its tokens.

A reading only says what the text might have been. Whether that parses, and whether it is likely,
is for the search and the ranking to say.
"""

from collections.abc import Iterator

from tidyhook.languages.splices import Reading
from tidyhook.ranking.scene import Scene
from tidyhook.repair.readings import brackets, lines, long_strings, margins, strings, words
from tidyhook.repair.slicing import Slice

_NEAR = 14
"""Words are read anew within this many tokens before a break."""


def readings(scene: Scene, part: Slice) -> Iterator[Reading]:
    draft = scene.draft
    for index, editable in zip(part.indices, part.editable, strict=True):
        near = any(-3 <= place - index <= _NEAR for place in part.breaks)
        if editable and (near or draft.tokens.leaders[index]):
            yield from words.readings(scene, index)
        if editable:
            yield from draft.language.readings(draft.tokens, index)
    yield from strings.runaway_readings(draft.tokens, scene.culprit)
    for place in part.breaks:
        yield from strings.readings(draft.tokens, place)
    yield from brackets.readings(draft.tokens, scene.culprit)
    yield from long_strings.readings(draft, scene.culprit)
    yield from margins.readings(draft.tokens, scene.culprit)
    yield from lines.readings(draft.tokens, scene.culprit)
