"""The one deadline that is passed through every stage of a search."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple


class Deadline(NamedTuple):
    moment: float
    """When time is up, as a value of `time.monotonic()`."""
    cancelled: Callable[[], bool] | None = None

    @property
    def passed(self) -> bool:
        return time.monotonic() > self.moment or bool(self.cancelled and self.cancelled())

    def check(self) -> None:
        """Raise TimeoutError if time is up."""
        if self.passed:
            raise TimeoutError

    def sooner(self, seconds: float) -> "Deadline":
        return self._replace(moment=self.moment - seconds)


NEVER = Deadline(math.inf)
