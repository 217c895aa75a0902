"""Worker processes. Unlike the standard pools, this one outlives a worker's crash."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# A fork inherits the loaded kernels, but system libraries survive one only on Linux.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


def run(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    workers: int,
    crashed: Callable[[Item, str], Result],
    batch: int,
) -> Iterator[tuple[int, Result]]:
    """Yield each item's index and result as `workers` processes finish batches of them."""
    indexes = range(len(items))
    waiting = deque(indexes[start : start + batch] for start in indexes[::batch])
    processes: dict[Any, BaseProcess] = {}
    busy: dict[Any, range] = {}

    def assign(connection: Connection) -> None:
        busy[connection] = waiting.popleft()
        with suppress(OSError):  # a dead worker shows when its answer is read
            connection.send([items[index] for index in busy[connection]])

    try:
        while waiting or busy:
            with suppress(OSError):  # the system may allow no further process
                while waiting and len(busy) < workers:
                    connection, processes[connection] = _start(work)
                    assign(connection)
            if not busy:
                yield from ((index, work(items[index])) for index in waiting.popleft())
                continue
            ready: list[Any] = wait(list(busy))
            for connection in ready:
                done = busy.pop(connection)
                try:
                    results = connection.recv()
                except (EOFError, OSError):
                    cause = _stop(connection, processes.pop(connection))
                    if len(done) == 1:
                        yield done[0], crashed(items[done[0]], cause)
                    else:  # one at a time, to find the item at fault
                        waiting.extendleft(range(index, index + 1) for index in done)
                    continue
                if waiting:
                    assign(connection)
                yield from zip(done, results, strict=True)
    finally:
        for connection, process in processes.items():
            _stop(connection, process)


def _start(work: Callable[[Item], Result]) -> tuple[Connection, BaseProcess]:
    context: Any = multiprocessing.get_context(START_METHOD)
    ours, theirs = context.Pipe()
    with theirs:
        process = context.Process(target=_serve, args=(work, theirs, ours), daemon=True)
        process.start()
    return ours, process


def _stop(connection: Connection, process: BaseProcess) -> str:
    """End a worker, and return how it ended."""
    process.kill()
    process.join()
    connection.close()
    status = process.exitcode or 0
    cause = signal.strsignal(-status) if status < 0 else f"status {status}"
    return f"the process that checked it died ({cause})"


def _serve(work: Callable[[Item], Result], connection: Connection, parents: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which stops us
    parents.close()  # so that the pipe ends, and this worker with it, if the parent is killed
    with suppress(EOFError, OSError):
        while True:
            connection.send([work(item) for item in connection.recv()])
