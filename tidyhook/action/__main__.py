"""The action's last step: checks the files once, and writes every report from that result."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr

from tidyhook import cli, planning, report, run
from tidyhook.action import event, inputs, summary
from tidyhook.files import narrowing
from tidyhook.files.selection import Target
from tidyhook.planning import advice
from tidyhook.report import diff, github
from tidyhook.report.model import Report
from tidyhook.report.terminal import Output
from tidyhook.usage import UsageError

_NOT_CHECKED_OUT = (
    "the checkout lacks the pull request's changes, as on pull_request_target by default: "
    "use the pull_request event, or check out github.event.pull_request.head.sha"
)


def main() -> int:
    """Check what the inputs name. The step fails if a file was broken, even one now fixed."""
    try:
        given = inputs.read()
        if given.changed_only and event.lacks_request():
            raise UsageError(_NOT_CHECKED_OUT)
        plan = planning.plan(given.arguments)
    except UsageError as error:
        print(github.annotation("error", [str(error)]))
        return 2
    settings, targets = plan.settings, plan.targets
    base = event.base()
    if given.changed_only:
        targets = _changed(targets, base)
    color = "never" if settings.color == "never" else "always"
    log = Output(sys.stdout, color, settings.quiet, settings.verbose)
    with _commands_stopped():
        # Without `fix`, the run works out the patch as `--diff` does.
        outcome = run.check(targets, settings._replace(fix=given.fix, diff=not given.fix), base)
        patch = _save_patch(outcome)
        if not given.fix:
            files = tuple(file._replace(chosen=(), fixed=None) for file in outcome.files)
            outcome = outcome._replace(files=files)
        report.write(outcome, "full", log)
        advice.suggest_exclude(plan, outcome)
    report.write(outcome, "github", log)
    _append("GITHUB_STEP_SUMMARY", summary.markdown(outcome, settings.verbose))
    outputs = {**outcome.counts, "patch": patch}
    _append("GITHUB_OUTPUT", "".join(f"{name}={value}\n" for name, value in outputs.items()))
    if given.output_file:
        report.save(
            outcome,
            given.output_format,
            given.output_file,
            "never",
            settings.quiet,
            settings.verbose,
        )
    return outcome.exit_status or min(outcome.tally("fixed"), 1)


def _changed(targets: list[Target], base: str | None) -> list[Target]:
    changed = narrowing.changed(targets, base)
    if changed is None:
        remark = "There is no earlier commit to compare with, so every file is checked."
        print(github.annotation("notice", [remark]))
    return targets if changed is None else changed


@contextmanager
def _commands_stopped() -> Iterator[None]:
    """Turn off GitHub's workflow commands, so that `::error::` in a file is only text."""
    token = os.urandom(16).hex()
    print(f"::stop-commands::{token}", flush=True)
    try:
        with redirect_stderr(sys.stdout):  # the runner keeps no order between two streams
            yield
    finally:
        print(f"::{token}::", flush=True)


def _save_patch(outcome: Report) -> str:
    """Return the path of a new patch outside the checkout, or "" if it would be empty."""
    if all(file.fixed is None for file in outcome.files):
        return ""
    folder = tempfile.mkdtemp(prefix="tidyhook-patch-", dir=os.environ["RUNNER_TEMP"])
    with open(os.path.join(folder, "tidyhook.patch"), "w", encoding="utf-8") as stream:
        diff.write_patch(outcome, Output(stream, "never", quiet=True))
    return stream.name


def _append(variable: str, text: str) -> None:
    with open(os.environ[variable], "ab") as file:
        file.write(text.encode())


if __name__ == "__main__":
    sys.exit(cli.guarded(main))
