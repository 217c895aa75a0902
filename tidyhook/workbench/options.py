"""Reads the command line of `tidyhook grammar`."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from tidyhook.arguments import Parser
from tidyhook.settings import CHOICES, DEFAULTS, RANGES
from tidyhook.usage import UsageError, unknown


@dataclass(frozen=True)
class Options:
    command: str
    grammar: str
    text: str = ""
    files: Sequence[str] = ()
    further: Sequence[str] = ()
    max_edits: int | None = None
    top: int | None = None
    minimal: bool = False
    count: bool = False
    optional_holes: bool = False
    stubs: bool = False
    size: int = 10
    seed: int | None = None
    output: str = ""
    color: str = "auto"


def _whole(most: int | None = None) -> Callable[[str], int]:
    def whole(value: str) -> int:
        if not value.isdecimal() or len(value) > 100 or (most is not None and int(value) > most):
            wanted = "0 or more" if most is None else f"from 0 to {most}"
            raise argparse.ArgumentTypeError(f"must be a whole number, {wanted}, not {value!r}")
        return int(value)

    return whole


_SWITCH = {"action": "store_true"}
_OPTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "--max-edits": (
        f"most token edits (default for repair: {DEFAULTS['max-edits']})",
        {"metavar": "D", "type": _whole(RANGES["max-edits"][1])},
    ),
    "--top": (
        f"sentences to print; 0 is all (default: {DEFAULTS['top']}, and all for sample)",
        {"metavar": "K", "type": _whole()},
    ),
    "--minimal": ("keep only repairs of which no part is a repair", _SWITCH),
    "--count": ("print only the exact number of distinct sentences", _SWITCH),
    "--optional-holes": ("let each _ stand for one token or none", _SWITCH),
    "--stubs": ("offer <Rule> stubs in the answers", _SWITCH),
    "-n": ("sentences to draw (default: 10)", {"metavar": "N", "dest": "size", "type": _whole()}),
    "--seed": ("draw the same sentences on every run", {"metavar": "S", "type": int}),
    "--output": ("the model file to write", {"metavar": "MODEL"}),
    "--and": (
        "intersect with a further grammar; repeatable",
        {"metavar": "GRAMMAR", "dest": "further", "action": "append"},
    ),
    "--color": ("auto, always or never", {"metavar": "WHEN", "choices": CHOICES["color"]}),
}
# Command: (what follows GRAMMAR, its options, help)
_COMMANDS = {
    "check": ("", "--and", "report a grammar's faults, then try its samples"),
    "parse": ("TEXT", "--and", "print the tree, or else the largest parts that parse"),
    "repair": (
        "TEXT",
        "--max-edits --top --minimal --count --and",
        "list the sentences within D edits, best first",
    ),
    "complete": (
        "TEXT",
        "--top --optional-holes --stubs --count --and",
        "fill each _ with a token, and expand each <Rule>",
    ),
    "sample": (
        "TEXT",
        "-n --seed --max-edits --top --optional-holes --stubs --and",
        "draw distinct completions, or with --max-edits repairs, uniformly",
    ),
    "train": ("FILE... --output MODEL", "--output", "make a ranking model from valid files"),
}
_TERMS = """\
GRAMMAR is a .tidy or .ebnf file, the name of a language, or an installed tree-sitter-NAME.
TEXT is tokens separated by spaces, in one argument."""


def parse(argv: list[str]) -> Options | str:
    """Return the options, or the help if that is asked for."""
    if argv[:1] in (["-h"], ["--help"]):
        rows = "".join(f"  {name:10}{text}\n" for name, (_, _, text) in _COMMANDS.items())
        return f"usage: tidyhook grammar COMMAND GRAMMAR ...\n\ncommands:\n{rows}\n{_TERMS}\n"
    if not argv:
        raise UsageError(
            f"`grammar` needs a command ({', '.join(_COMMANDS)}); "
            "a folder of that name is checked as ./grammar"
        )
    command, *words = argv
    if command not in _COMMANDS:
        raise unknown("command", command, _COMMANDS)
    operands, own, text = _COMMANDS[command]
    usage = f"tidyhook grammar {command} [OPTIONS] GRAMMAR {operands}".strip()
    parser = Parser(usage, f"{text[0].upper()}{text[1:]}.", _TERMS)
    for flag in (*own.split(), "--color"):
        parser.add_argument(flag, help=_OPTIONS[flag][0], **_OPTIONS[flag][1])
    parser.add_argument("-h", "--help", action="store_true", help="print this help, then exit")
    given, rest = parser.read(words, option_like=r"--[^\W\d_][^ ]*\Z")  # `-- x` is a TEXT
    if "help" in given:
        return parser.format_help()
    if command == "train" and len(rest) > 1 and given.get("output"):
        given["files"] = rest[1:]
    elif operands == "TEXT" and len(rest) == 2:
        given["text"] = rest[1]
    elif operands or len(rest) != 1:
        quoting = "; put TEXT in quotes" if operands == "TEXT" and len(rest) > 2 else ""
        raise UsageError(f"`grammar {command}` takes GRAMMAR {operands}".strip() + quoting)
    if command == "repair":
        given.setdefault("max_edits", DEFAULTS["max-edits"])
    if command != "sample":
        given.setdefault("top", DEFAULTS["top"])
    options = Options(command, rest[0], **given)
    if options.stubs and options.further:
        raise UsageError("--stubs cannot be used with --and: a stub belongs to one grammar")
    if options.max_edits is not None and (options.stubs or options.optional_holes):
        raise UsageError("--max-edits cannot be used with --stubs or --optional-holes")
    return options
