"""What a caller can ask of a search."""

import time
from collections.abc import Callable
from typing import NamedTuple

from tidyhook.engine.deadline import Deadline
from tidyhook.text.verdict.fault import Fault
from tidyhook.text.verdict.flaws import Strict


class Options(NamedTuple):
    top: int = 3
    """Repairs for each error."""
    max_edits: int = 4
    budget: float = 2.0
    """Seconds for the whole text."""
    committed: str | None = None
    """The text as git last had it."""
    sides: tuple[str, ...] = ()
    """If a merge made the text: ours, and then theirs."""
    strict: Strict | None = None
    unsafe_fixes: bool = False
    """Whether a repair that is not sure enough, or whose file stays broken, is applicable."""
    min_confidence: float = 0.0
    fault: Fault | None = None
    """The fault of the text outside its regions, if that is known already."""
    cancelled: Callable[[], bool] | None = None
    """Once this returns true, the search ends as if its budget had run out."""

    def deadline(self, extra: float = 0.0) -> Deadline:
        """That of a search that starts now."""
        return Deadline(time.monotonic() + self.budget + extra, self.cancelled)
