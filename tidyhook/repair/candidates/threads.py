"""Work that a spare core can start on before it is asked for."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event
from typing import TypeVar

from tidyhook.engine.deadline import Deadline

Result = TypeVar("Result")


@contextmanager
def started_ahead(
    work: Callable[[Deadline], Result], deadline: Deadline, jobs: int
) -> Iterator[Callable[[], Result]]:
    """Gives a function that returns the result. With one job, the work waits for that call.

    Work that was not asked for by the end of the block is cancelled.
    """
    if jobs < 2:
        yield lambda: work(deadline)
        return
    unwanted = Event()
    pool = ThreadPoolExecutor(1)
    try:
        own = Deadline(deadline.moment, lambda: unwanted.is_set() or deadline.passed)
        yield pool.submit(work, own).result
    finally:
        unwanted.set()
        pool.shutdown(wait=False)
