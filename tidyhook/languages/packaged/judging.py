"""What a package's parser says of a text."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from tidyhook.languages.packaged.errors import (
    GAVE_UP,
    TreeError,
    errors_in,
    misused_words,
    open_document,
    pinpointed,
)
from tidyhook.text.offsets import Offsets, utf8
from tidyhook.text.trees import sitter
from tidyhook.text.verdict.fault import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.languages.packaged.earlier import Earlier

_PATIENCE = 20
"""Valid text may take many steps in an ambiguous grammar, and must not be reported for that."""
_POSITION = re.compile(r"row:(\d+), col:(\d+)")


class Judgement:
    """A text's tree and errors. `grammar` names a function, as `tree_sitter_c.language` does."""

    def __init__(
        self, text: str, grammar: str, reserved: Sequence[str], earlier: "Sequence[Earlier]" = ()
    ) -> None:
        self.text, self._data, self._grammar = text, utf8(text), grammar
        self.tree = sitter.tree(grammar, self._data, recover=True) or sitter.tree(
            grammar, self._data, recover=False, patience=_PATIENCE
        )
        found = [GAVE_UP]
        if self.tree:
            root = self.tree.root_node
            found = [*errors_in(root), *misused_words(root, self._data, reserved)]
            found += open_document(root)
        self.errors: list[TreeError] = found
        """The errors that no earlier text had, in no order."""
        for side in earlier:
            self.errors = side.new(text, self.errors)
        self.old_errors = set(found).difference(self.errors)
        self.old_lines = {mark.line for error in self.old_errors for mark in error.marks}

    @cached_property
    def offsets(self) -> Offsets:
        return Offsets(self.text)

    @cached_property
    def fault(self) -> Fault | None:
        """The first error."""
        stops = self._stops() if any(error.is_vague for error in self.errors) else ()
        errors = (pinpointed(error, self._data, stops) for error in self.errors)
        first = min(errors, key=lambda error: error.offset, default=None)
        return first and Fault(self.offsets.characters(first.offset), first.message)

    def _stops(self) -> list[int]:
        """The byte offsets at which the parser began to recover. Only its log has them."""
        assert self.tree
        starts = [0, *accumulate(len(line) + 1 for line in self._data.split(b"\n"))]
        stops, here, detected = [], "", ""
        for message in sitter.log(self._grammar, self._data, self.tree):
            if message.startswith("process"):
                here = message
            elif message.startswith("detect_error"):
                detected = here
            elif message.startswith("resume") and (found := _POSITION.search(detected)):
                stops.append(starts[int(found[1])] + int(found[2]))
        return sorted(stops)
