"""The command: arguments and settings in, a report and an exit status out."""

import os
import sys

from tidyhook import arguments, languages, report, run, settings
from tidyhook.files import finding
from tidyhook.report import terminal
from tidyhook.settings import Settings, SettingsSyntaxError, UsageError


def main(argv: list[str]) -> int:
    """Run the command. This is the one place where a failure becomes an exit status."""
    terminal.prepare_streams()
    try:
        try:
            return _command(arguments.parse(argv))
        finally:
            sys.stdout.flush()
    except UsageError as error:
        terminal.note(f"error: {error}")
    except KeyboardInterrupt:
        terminal.note("interrupted")
        return 130
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            terminal.note(f"error: {run.describe_failure(error)}")
        terminal.abandon_output()
    except Exception as error:
        terminal.note(run.describe_failure(error))
    return 2


def _command(given: arguments.Arguments) -> int:
    if "help" in given.others:
        print(arguments.help_text(), end="")
    elif "version" in given.others:
        from importlib.metadata import version

        print("tidyhook", version("tidyhook"))
    elif "warm-up" in given.others:
        run.warm_up(languages.names(), quiet="quiet" in given.settings)
    else:
        return _check(given)
    return 0


def _check(given: arguments.Arguments) -> int:
    path = given.others.get("config") or settings.find()
    stored, unreadable = Settings(), None
    if path:
        root = os.path.abspath("" if "config" in given.others else os.path.dirname(path))
        try:
            stored = settings.read(path, root)
        except SettingsSyntaxError as error:
            unreadable = error
    chosen = settings.update(stored, given.settings, os.getcwd())
    if "fix" in given.settings and "diff" not in given.settings:
        chosen = chosen._replace(diff=False)

    stdin = _read_stdin(given)
    selection = finding.Selection(chosen.exclude, chosen.force_exclude, chosen.languages)
    if stdin is None:
        targets = finding.find(given.paths or [os.curdir], selection)
    else:
        targets = finding.from_stdin(given.others.get("stdin-filename", "-"), stdin, selection)

    if path and unreadable:
        targets = _protect_all_but(path, targets, unreadable)
    if chosen.verbose and not chosen.quiet:
        terminal.note(f"settings from {path}" if path else "no settings file")
        for target in targets:
            if target.language:
                terminal.note(f"checking {target.path} as {target.language}")

    outcome = run.check(targets, chosen)
    filtering = stdin is not None and chosen.fix and not chosen.diff
    if stdin is not None and filtering:
        fixed = [file.fixed for file in outcome.files if file.fixed is not None]
        sys.stdout.buffer.write(fixed[0] if fixed else stdin)
    report.write(
        outcome,
        "diff" if chosen.diff else chosen.output_format,
        terminal.Output(sys.stderr if filtering else sys.stdout, chosen.color, chosen.quiet),
    )
    return 2 if outcome.tally("failed") else 1 if outcome.tally("broken") else 0


def _read_stdin(given: arguments.Arguments) -> bytes | None:
    if "-" not in given.paths and "stdin-filename" not in given.others:
        return None
    if set(given.paths) - {"-"}:
        raise UsageError("standard input cannot be checked together with paths")
    if sys.stdin is None:
        raise UsageError("standard input is closed")
    return sys.stdin.buffer.read()


def _protect_all_but(
    path: str, targets: list[finding.Target], error: SettingsSyntaxError
) -> list[finding.Target]:
    """Let a run repair its own settings file, but no file that those settings might exclude."""
    own = [os.path.realpath(target.path) == os.path.realpath(path) for target in targets]
    if not any(own):
        raise UsageError(f"{error}; `tidyhook {path}` suggests a repair")
    terminal.note(f"{path} does not parse: using the defaults, and changing no other file")
    return [target._replace(protected=not mine) for target, mine in zip(targets, own, strict=True)]
