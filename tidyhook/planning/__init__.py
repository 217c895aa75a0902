"""Turns the arguments into a run's settings and files."""

import os
import sys
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from tidyhook import languages, run, settings
from tidyhook.arguments import Arguments
from tidyhook.files import finding, git
from tidyhook.files.selection import Selection, Target
from tidyhook.languages import Recipe
from tidyhook.planning.nesting import Level, Nesting
from tidyhook.report import terminal
from tidyhook.settings import Settings
from tidyhook.usage import UsageError


class Plan(NamedTuple):
    """What to check, and how."""

    settings: Settings
    targets: list[Target]
    stdin: bytes | None
    base: str | None
    """The commit that `--changed-since` compares with."""
    level: Level
    """That of the run's own settings file."""


def plan(given: Arguments) -> Plan:
    """Read the settings and standard input, and find the files."""
    path = given.others.get("config") or settings.find(os.curdir)
    warn = cache(terminal.note)  # each note once, though the files may be looked for again
    nesting = Nesting(given, warn, path)
    chosen, stdin = nesting.run.chosen, _read_stdin(given)
    revision = given.others.get("changed-since")
    base = None if revision is None else git.merge_base(revision)
    faulty: dict[Recipe, str] = {}
    while True:
        targets = _targets(given, nesting, stdin, base, warn)
        if not (found := _faulty_grammars(targets, chosen)):
            break
        faulty |= found
        nesting = Nesting(given, warn, path, faulty)

    if chosen.verbose and not chosen.quiet:
        terminal.note(f"settings from {path}" if path else "no settings file")
        for target in targets:
            if target.language:
                terminal.note(f"checking {target.path} as {target.language}")
    return Plan(chosen, targets, stdin, base, nesting.run)


def _targets(
    given: Arguments,
    nesting: Nesting,
    stdin: bytes | None,
    base: str | None,
    warn: Callable[[str], None],
) -> list[Target]:
    selection = Selection(nesting.scope, nesting.run.chosen.force_exclude)
    if stdin is None:
        targets = finding.find(given.paths or [os.curdir], selection, warn)
    else:
        targets = finding.from_stdin(given.others.get("stdin-filename", "-"), stdin, selection)
    if nesting.syntax_error and (path := nesting.run.path):
        if all(os.path.realpath(target.path) != os.path.realpath(path) for target in targets):
            raise UsageError(f"{nesting.syntax_error}; `tidyhook {path}` suggests a repair")
        warn(f"{path} does not parse: using the defaults, and changing no other file")
    if "shard" in given.others or "changed-since" in given.others:
        return _narrow(given, targets, base)
    return targets


def _faulty_grammars(targets: list[Target], chosen: Settings) -> dict[Recipe, str]:
    """Load the user's own languages, and return the message for each one that is faulty.

    Raises UsageError instead if the run's own settings name it, and not those of a subfolder.
    """
    own = {(t.language, t.recipe) for t in targets if t.language and t.recipe and t.recipe.is_own}
    faulty = {}
    for name, recipe in sorted(own):
        try:
            if recipe.grammar:  # its verdict runs the search's parser
                run.warm_up([(name, recipe)], chosen.quiet)
            else:
                languages.load(name, recipe)
        except UsageError as error:
            if any(recipe == named for _, _, named in chosen.languages):
                raise
            faulty[recipe] = str(error)
    return faulty


def _narrow(given: Arguments, targets: list[Target], base: str | None) -> list[Target]:
    from tidyhook.files import narrowing

    if "shard" in given.others:
        targets = narrowing.shard(targets, *given.others["shard"])
    if (revision := given.others.get("changed-since")) is not None:
        changed = narrowing.changed(targets, base)
        if changed is not None:
            return changed
        cause = git.refusal(os.curdir) or f"git finds no merge base with '{revision}'"
        terminal.note(f"{cause}, so every file is checked")
    return targets


def _read_stdin(given: Arguments) -> bytes | None:
    if "-" not in given.paths and "stdin-filename" not in given.others:
        return None
    if set(given.paths) - {"-"}:
        raise UsageError("standard input cannot be checked together with paths")
    if sys.stdin is None:
        raise UsageError("standard input is closed")
    return sys.stdin.buffer.read()
