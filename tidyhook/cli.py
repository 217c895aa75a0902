"""The command: arguments and settings in, a report and an exit status out."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress

from tidyhook import arguments, languages, planning, report, run, settings
from tidyhook.report import terminal
from tidyhook.usage import UsageError


def main(argv: list[str]) -> int:
    """Run the command."""
    if argv[:1] == ["grammar"]:
        from tidyhook import workbench

        return guarded(lambda: workbench.main(argv[1:]))
    return guarded(lambda: _command(arguments.parse(argv)))


def guarded(command: Callable[[], int]) -> int:
    """Run a command. This is the one place where a failure becomes an exit status."""
    terminal.prepare_streams()
    try:
        try:
            return command()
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
        arguments.parser().print_help()
    elif "version" in given.others:
        from importlib.metadata import version

        print("tidyhook", version("tidyhook"))
    elif "warm-up" in given.others:
        _warm_up(given)
    elif "lsp" in given.others:
        return _serve(given)
    else:
        return _check(given)
    return 0


def _warm_up(given: arguments.Arguments) -> None:
    quiet = "quiet" in given.settings
    run.warm_up([(name, None) for name in languages.names()], quiet)
    path = given.others.get("config") or settings.find(os.curdir)
    for package in settings.packages(path).items():
        with suppress(UsageError):  # a check says so, if it has a file in that language
            run.warm_up([package], quiet)


def _serve(given: arguments.Arguments) -> int:
    from importlib.util import find_spec

    if not find_spec("pygls"):
        raise UsageError("--lsp needs pygls: install tidyhook with its extra, as `tidyhook[lsp]`")
    from tidyhook.lsp.server import serve

    return serve(given)


def _check(given: arguments.Arguments) -> int:
    plan = planning.plan(given)
    chosen, targets, stdin, base, _ = plan
    output_format = "diff" if chosen.diff else chosen.output_format
    output_file = given.others.get("output-file")
    if "interactive" in given.others:
        from tidyhook import chooser

        outcome = chooser.check(targets, chosen, base)
        if output_format == "full" and output_file is None:
            output_format = "concise"  # the user has just seen each error in full
    else:
        outcome = run.check(targets, chosen, base)

    filtering = stdin is not None and chosen.fix and not chosen.diff
    if stdin is not None and filtering:
        fixed = [file.fixed for file in outcome.files if file.fixed is not None]
        sys.stdout.buffer.write(fixed[0] if fixed else stdin)
    if output_file is None:
        stream = sys.stderr if filtering else sys.stdout
        output = terminal.Output(stream, chosen.color, chosen.quiet, chosen.verbose)
        report.write(outcome, output_format, output)
    else:
        report.save(outcome, output_format, output_file, chosen.color, chosen.quiet, chosen.verbose)
    if outcome.tally("broken"):
        from tidyhook.planning import advice

        sys.stdout.flush()
        advice.suggest_exclude(plan, outcome)
    return outcome.exit_status
