"""Turns the arguments into a run's settings and files."""

import os
import sys
from typing import NamedTuple

from tidyhook import run, settings
from tidyhook.arguments import Arguments
from tidyhook.files import finding, git
from tidyhook.files.selection import Scope, Selection, Target
from tidyhook.report import terminal
from tidyhook.settings import Settings, SettingsSyntaxError, UsageError


class Plan(NamedTuple):
    """What to check, and how."""

    settings: Settings
    targets: list[Target]
    stdin: bytes | None
    base: str | None
    """The commit that `--changed-since` compares with."""


def plan(given: Arguments) -> Plan:
    """Read the settings and standard input, and find the files."""
    path = settings_file(given, os.curdir)
    try:
        chosen, unreadable = combine(given, path), None
    except SettingsSyntaxError as error:
        chosen, unreadable = combine(given, None), error

    stdin = _read_stdin(given)
    selection = _selection(given, chosen, path, unreadable is not None)
    if stdin is None:
        targets = finding.find(given.paths or [os.curdir], selection, terminal.note)
    else:
        targets = finding.from_stdin(given.others.get("stdin-filename", "-"), stdin, selection)
    if path and unreadable:
        if all(os.path.realpath(target.path) != os.path.realpath(path) for target in targets):
            raise UsageError(f"{unreadable}; `tidyhook {path}` suggests a repair")
        terminal.note(f"{path} does not parse: using the defaults, and changing no other file")
    revision = given.others.get("changed-since")
    base = None if revision is None else git.merge_base(revision)
    if "shard" in given.others or revision is not None:
        targets = _narrow(given, targets, base)

    if chosen.verbose and not chosen.quiet:
        terminal.note(f"settings from {path}" if path else "no settings file")
        for target in targets:
            if target.language:
                terminal.note(f"checking {target.path} as {target.language}")
    # Only the search can give a verdict in the user's own language.
    own = {(t.language, t.recipe) for t in targets if t.language and t.recipe and t.recipe.grammar}
    if own:
        run.warm_up(sorted(own), chosen.quiet)
    return Plan(chosen, targets, stdin, base)


def settings_file(given: Arguments, folder: str) -> str | None:
    """Return the settings file that applies in `folder`."""
    return given.others.get("config") or settings.find(folder)


def combine(given: Arguments, path: str | None) -> Settings:
    """Return the settings in the file at `path`, overridden by the command line."""
    stored = Settings()
    if path:
        root = os.path.abspath("" if "config" in given.others else os.path.dirname(path))
        stored = settings.read(path, root)
    chosen = settings.update(stored, given.settings, os.getcwd())
    if "interactive" in given.others or "lsp" in given.others:
        return chosen._replace(fix=False, diff=False)
    if "fix" in given.settings and "diff" not in given.settings:
        return chosen._replace(diff=False)
    return chosen


def scope(chosen: Settings, unreadable: str | None = None) -> Scope:
    """Return what settings say of single files."""
    real = unreadable and os.path.realpath(unreadable)
    return Scope(chosen.exclude, chosen.languages, chosen.strict, chosen.min_confidence, real)


def _selection(given: Arguments, chosen: Settings, path: str | None, unreadable: bool) -> Selection:
    def own_scope(folder: str) -> Scope | None:
        own = None if "config" in given.others else settings.in_folder(folder)
        try:
            return scope(combine(given, own)) if own else None
        except SettingsSyntaxError:
            terminal.note(f"{own} does not parse: changing no other file in its folder")
            return scope(combine(given, None), own)

    home = os.path.dirname(os.path.abspath(path)) if path else os.getcwd()
    default = scope(chosen, path if unreadable else None)
    return Selection(default, chosen.force_exclude, home, own_scope)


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
