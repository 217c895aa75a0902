import errno
import multiprocessing
import os
import signal
import time
from pathlib import Path

import pytest

from tidyhook.run import pool

STUCK_RUN = """
import os, signal
from tidyhook.run import pool
for _, worker in pool.run(lambda _: os.getpid(), range(9), 2, None, 1):
    print(worker, flush=True)
    os.kill(os.getpid(), signal.SIGKILL)
"""


def results(work, items, batch=1):
    return [result for _, result in sorted(pool.run(work, items, 2, lambda _, why: why, batch))]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_every_item_gets_its_result(monkeypatch, method):
    monkeypatch.setattr(pool, "START_METHOD", method)
    assert results(abs, range(0, -50, -1), batch=4) == list(range(50))


def test_a_crash_fails_one_item_of_its_batch(monkeypatch):
    def work(item):
        if item == 5:
            os.kill(os.getpid(), signal.SIGKILL)
        return item

    monkeypatch.setattr(pool, "START_METHOD", "fork")
    found = results(work, range(12), batch=4)
    assert "died (Killed" in found.pop(5)
    assert found == [0, 1, 2, 3, 4, 6, 7, 8, 9, 10, 11]


def test_the_work_is_done_here_when_no_process_can_start(monkeypatch):
    def refuse():
        raise OSError(errno.EAGAIN, "Resource temporarily unavailable")

    monkeypatch.setattr(pool, "START_METHOD", "fork")
    monkeypatch.setattr(os, "fork", refuse)
    assert results(abs, [-1, -2, -3]) == [1, 2, 3]


def test_leaving_early_stops_busy_workers():
    running = pool.run(time.sleep, [0, 600, 600], 2, None, 1)
    assert next(running) == (0, None)
    running.close()
    assert multiprocessing.active_children() == []


@pytest.mark.skipif(not Path("/proc").is_dir(), reason="needs fork")
def test_workers_end_with_a_killed_parent(python):
    # The output ends only when every process that holds it has gone.
    result = python("-c", STUCK_RUN)
    assert (result.status, result.err) == (-signal.SIGKILL, "")
