"""A search whose time runs out, at whatever step, still ends with the error."""

import itertools

import pytest

import tidyhook
from tidyhook.engine.deadline import Deadline

ROWS = "".join(f'  {{ id = {n}, name = "a" }}{"," * (n > 3)}\n' for n in range(500))


@pytest.mark.parametrize("looks", [0, 1, 3, 10, 30, 100, 300, 1000, 2000, 3000])
def test_the_clock_may_run_out_after_any_look_at_it(monkeypatch, looks):
    count = itertools.count()

    def passed(deadline):
        return deadline.moment < float("inf") and next(count) >= looks

    monkeypatch.setattr(Deadline, "passed", property(passed))
    errors = tidyhook.check(f"return {{\n{ROWS}}}\n", "lua")
    assert errors[0].line == 3
    assert not errors[-1].complete or len(errors) == 4
