"""Reads the command line."""

import argparse
import os
import re
from functools import partial
from typing import Any, NamedTuple, NoReturn

from tidyhook.settings import CHOICES, DEFAULTS
from tidyhook.usage import UsageError, unknown

# Option: (the name of its value, or None for a switch; help)
_OPTIONS = {
    "fix": (None, "apply the top repair of each error, and show what changed"),
    "diff": (None, "print the top repairs as a diff for `git apply`; write nothing"),
    "unsafe-fixes": (None, "also apply less sure repairs, and those that leave a file broken"),
    "interactive": (None, "for each error, pick a repair or skip it"),
    "strict": (None, "also report duplicate keys and what a compiler refuses after parsing"),
    "top": ("K", "repairs shown per error (default: 3)"),
    "min-confidence": ("P", "apply no repair whose confidence is below P (default: 0)"),
    "max-edits": ("D", "most token edits for one error (default: 4)"),
    "budget": ("SECONDS", "search time for one broken file (default: 2)"),
    "total-budget": ("SECONDS", "search time for the run; 0 is no limit (default: 30)"),
    "jobs": ("N", "cores to use (default: all)"),
    "output-format": ("F", f"{', '.join(CHOICES['output-format'])} (default: full)"),
    "output-file": ("PATH", "write the report to PATH instead of standard output"),
    "changed-since": ("REF", "only files that differ from the merge base with REF"),
    "shard": ("I/N", "only the I-th of N stable shares of the files"),
    "exclude": ("GLOB", "pass over matching files and folders; repeatable"),
    "force-exclude": (None, "apply exclusions to paths on the command line too"),
    "stdin-filename": ("NAME", "read standard input as the file NAME"),
    "warm-up": (None, "fill the cache for the built-in languages, then exit"),
    "lsp": (None, "serve the Language Server Protocol on standard input and output"),
    "config": ("FILE", "read the settings from FILE"),
    "color": ("WHEN", f"{', '.join(CHOICES['color'])} (default: auto)"),
    "quiet": (None, "print errors only"),
    "verbose": (None, "also name the settings file and each checked file"),
    "version": (None, "print the version, then exit"),
    "help": (None, "print this help, then exit"),
}
_SHORT = {"quiet": "-q", "verbose": "-v", "version": "-V", "help": "-h"}
_FLAGS = [*(f"--{name}" for name in _OPTIONS), *_SHORT.values()]
_NARROWING = ("changed-since", "shard")
_CONFLICTS = {
    "interactive": ("fix", "diff", "stdin-filename"),
    "lsp": ("fix", "diff", "interactive", "stdin-filename", "output-file", *_NARROWING),
    "stdin-filename": _NARROWING,
}
_PATH_MARK = "\0"  # no real argument can hold one


class Arguments(NamedTuple):
    """The paths, the options that override settings, and the other options, by long name."""

    paths: list[str]
    settings: dict[str, Any]
    others: dict[str, Any]


class Parser(argparse.ArgumentParser):
    """Reads options among other words, and tells a mistake as a UsageError, in one line."""

    def __init__(self, usage: str, description: str, epilog: str) -> None:
        super().__init__(
            usage=usage,
            description=description,
            epilog=epilog,
            # Left to find the width itself, argparse imports shutil on every run.
            formatter_class=partial(argparse.HelpFormatter, max_help_position=26, width=92),
            argument_default=argparse.SUPPRESS,
            allow_abbrev=False,
            add_help=False,
        )

    def read(self, words: list[str], option_like: str) -> tuple[dict[str, Any], list[str]]:
        """Return the options and the other words. Before `--`, none may match `option_like`."""
        end = words.index("--") if "--" in words else len(words)
        namespace, rest = self.parse_known_args(words[:end])
        for word in rest:
            if re.match(option_like, word):
                raise unknown("option", word.partition("=")[0], self._option_string_actions)
        return vars(namespace), rest + words[end + 1 :]

    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def parse(argv: list[str]) -> Arguments:
    """Sort the arguments into paths and options. Values are checked with the settings."""
    if os.environ.get("PRE_COMMIT"):
        argv = _with_staged_marked(argv)
    # pre-commit passes file names without `--`, whatever they start with.
    marked = [_PATH_MARK + word if _is_dashed_file(word) else word for word in argv]
    options, rest = parser().read(marked, option_like="-.")
    given = {
        name: value.removeprefix(_PATH_MARK) if isinstance(value, str) else value
        for name, value in options.items()
    }
    paths = ["./-" if word == _PATH_MARK + "-" else word.removeprefix(_PATH_MARK) for word in rest]
    _refuse_misuse(given, paths)
    return Arguments(
        paths=paths,
        settings={name: value for name, value in given.items() if name in DEFAULTS},
        others={name: value for name, value in given.items() if name not in DEFAULTS},
    )


def _refuse_misuse(given: dict[str, Any], paths: list[str]) -> None:
    spelled = {name: f"--{name}" for name in given}
    if "-" in paths:
        spelled["stdin-filename"] = "standard input"
    for name, others in _CONFLICTS.items():
        for other in others:
            if name in spelled and other in spelled:
                raise UsageError(f"{spelled[name]} cannot be used with {spelled[other]}")
    if given.get("output-file") == "":
        raise UsageError("--output-file needs a path")
    if "lsp" in given and paths:
        raise UsageError("--lsp takes no paths: the editor sends the files")


def _with_staged_marked(argv: list[str]) -> list[str]:
    """Mark the files that are named like an option, such as `--help`.

    pre-commit passes the hook's entry, which ends in `--force-exclude`, then the user's `args`,
    then each file once.
    """
    entry = argv.index("--force-exclude") + 1 if "--force-exclude" in argv else 0
    marked, seen = list(argv), set[str]()
    for index in reversed(range(entry, len(argv))):
        word = argv[index]
        if word in seen or not os.path.lexists(word):
            break
        seen.add(word)
        marked[index] = _PATH_MARK * word.startswith("-") + word
    return marked


def _is_dashed_file(word: str) -> bool:
    return word.startswith("-") and word not in ("-", "--", *_FLAGS) and os.path.lexists(word)


def parser() -> Parser:
    """Return the parser of the main command."""
    main = Parser(
        usage="tidyhook [OPTIONS] [PATH...]\n"
        "       tidyhook grammar COMMAND GRAMMAR ...  (see `tidyhook grammar --help`)",
        description="Find syntax errors and repair them. With no PATH, check the current folder; "
        "with `-`, standard input.",
        epilog="Exit status: 0 when no error remains, 1 when one does, 2 on any other failure.",
    )
    for name, (value, text) in _OPTIONS.items():
        how: dict[str, Any]
        if value is None:
            how = {"action": "store_true"}
        elif name == "exclude":
            how = {"action": "extend", "type": _split_globs, "metavar": value}
        elif name == "shard":
            how = {"type": _shard, "metavar": value}
        else:
            how = {"type": type(DEFAULTS.get(name, "")), "metavar": value}
        flags = filter(None, [_SHORT.get(name), f"--{name}"])
        main.add_argument(*flags, dest=name, help=text, **how)
    return main


def _shard(value: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", value)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise UsageError(f"'shard' must be I/N with I from 1 to N, as in 2/4, not {value!r}")
    return int(found[1]), int(found[2])


def _split_globs(value: str) -> list[str]:
    """Split at the commas that are outside braces."""
    return re.split(r",(?![^{]*\})", value.removeprefix(_PATH_MARK))
