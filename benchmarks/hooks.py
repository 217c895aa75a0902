"""`--strict` beside check-yaml, check-json, check-toml and check-ast: on suites, and on slips.

A file is *looser* if its hook refuses it and we do not report it. Each such file must have one of
the reasons that docs/installing.md lists, or it counts as unexplained.
"""

import ast
import io
import json
import random
import re
import subprocess
import tempfile
import tomllib
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import ruamel.yaml
from pre_commit_hooks.check_json import raise_duplicate_keys

from benchmarks.running import print_table
from benchmarks.verdicts import SUITES, Suite, _files, suite_cases
from tidyhook import languages
from tidyhook.files.history import History
from tidyhook.files.selection import FileSettings, Target
from tidyhook.languages.python.newer import newer_constructs
from tidyhook.languages.toml.newer import novelties
from tidyhook.run.verdict import judge
from tidyhook.text.verdict.flaws import may_repeat

REPOSITORIES = (
    *("ansible/ansible-examples", "bjw-s-labs/home-ops", "cookiecutter/cookiecutter-django"),
    *("debops/debops", "frenck/home-assistant-config", "prometheus/alertmanager"),
    *("alexbelgium/hassio-addons", "awslabs/open-data-registry", "espruino/BangleApps"),
    *("goatcorp/DalamudPluginsD17", "rustdesk/rustdesk", "Just-Some-Bots/MusicBot"),
)
_SUITES = (
    Suite("JSONTestSuite", "json", "nst/JSONTestSuite", "test_parsing", r"\.json$"),
    Suite("toml-test", "toml", "toml-lang/toml-test", "tests", r"\.toml$"),
)
_RUAMEL_ALONE = r"more indented follow up line|(?s:flow mapping.*but got '<tag>')"
_LONGEST, _FILES_EACH = 4000, 60
_MARKS = [*" \t\n:,-#&*!|>?%@`'\"\\[]{}()=.0_", "\0", "\x0c", "\xa0", "{{ x }}", "<<: ", ": "]


def _load_yaml(data: bytes) -> object:
    """As with `--allow-multiple-documents`. A loader that has failed is unfit for another text."""
    loader = ruamel.yaml.YAML(typ="safe")
    return [*loader.load_all(io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))]


class Hook(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    load: Callable[[bytes], object]
    """The call that the hook makes."""


HOOKS = {
    "yaml": Hook("check-yaml", (".yaml", ".yml"), _load_yaml),
    "json": Hook(
        "check-json",
        (".json",),
        lambda data: json.loads(data, object_pairs_hook=raise_duplicate_keys),
    ),
    "toml": Hook("check-toml", (".toml",), lambda data: tomllib.load(io.BytesIO(data))),
    "python": Hook("check-ast", (".py",), ast.parse),
}


def _complaint(language: str, data: bytes) -> str | None:
    """A hook also fails by an exception that it does not catch."""
    try:
        with warnings.catch_warnings(action="ignore"):
            HOOKS[language].load(data)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    return None


def _status(language: str, data: bytes) -> str:
    path = str(Path(tempfile.gettempdir(), "file" + HOOKS[language].suffixes[0]))
    settings = FileSettings(strict=True)
    report = judge(Target(path, language, size=len(data), data=data, settings=settings), History())
    return report.status if report else "valid"


def _listed_reason(language: str, data: bytes, complaint: str, status: str) -> str:
    text = data.decode(errors="replace")
    repeated = re.search(r'Duplicate key: (.*)|duplicate key "(.*?)" with', complaint)
    reasons = {
        "skipped with a reason": status == "skipped",
        "a tool's own tag": "could not determine a constructor" in complaint,
        "a key that may repeat": repeated and may_repeat(repeated[1] or repeated[2] or ""),
        "a second merge key": "duplicate merge key" in complaint,
        "valid, and refused by ruamel.yaml alone": re.search(_RUAMEL_ALONE, complaint),
        "a limit of the hook": re.match("RecursionError|ValueError: Exceeds", complaint),
        "a byte-order mark": data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")),
        "TOML 1.1": language == "toml" and any(novelties(text)),
        "newer Python": language == "python" and newer_constructs(languages.load(language), text),
    }
    return next((reason for reason, holds in reasons.items() if holds), "unexplained")


def _real_files(clones: Path, language: str) -> Iterator[bytes]:
    """Short files that the hook accepts, and no more than a few dozen of one repository."""
    for repository in REPOSITORIES:
        clone = clones / repository.replace("/", "+")
        git = ["git", "-C", str(clone / "repo" if (clone / "repo").exists() else clone)]
        listing = subprocess.check_output([*git, "ls-tree", "-r", "HEAD"], text=True).splitlines()
        blobs = [line.split()[2] for line in listing if line.endswith(HOOKS[language].suffixes)]
        for blob in sorted(blobs)[:_FILES_EACH]:
            data = subprocess.run([*git, "cat-file", "blob", blob], capture_output=True).stdout
            if 20 < len(data) < _LONGEST and not _complaint(language, data):
                yield data


def _mutated(data: bytes, rng: random.Random) -> bytes:
    """With one character or one line put in, left out, changed or doubled."""
    text = data.decode(errors="replace")
    at = rng.choice([found.start() for found in re.finditer(r"\W|\b", text)])
    lines = text.splitlines(keepends=True)
    row = rng.randrange(len(lines))
    above, line, below = "".join(lines[:row]), lines[row], "".join(lines[row + 1 :])
    other_lines = ("", line * 2, " " + line, line[1:], "\t\n" + line, re.sub("[\"'*$]", "", line))
    return rng.choice(
        [
            text[:at] + text[at + 1 :],
            text[:at] + rng.choice(_MARKS) + text[at:],
            text[:at] + rng.choice(_MARKS) + text[at + 1 :],
            above + rng.choice(other_lines) + below,
            above + rng.choice(other_lines) + below,
        ]
    ).encode()


def _sets(clones: Path, count: int) -> Iterator[tuple[str, str, Iterable[bytes]]]:
    """(name, language, files)"""
    [suite] = (suite for suite in SUITES if suite.language == "yaml")
    yield suite.name, "yaml", (text.encode() for text, _ in suite_cases(suite, clones).values())
    for suite in _SUITES:
        files = _files(suite, clones)
        yield suite.name, suite.language, (d for path, d in files if re.search(suite.paths, path))
    for language in HOOKS:
        rng, real = random.Random(0), [*_real_files(clones, language)]
        yield "Real files", language, real
        yield "One slip", language, [_mutated(rng.choice(real), rng) for _ in range(count)]


def _row(name: str, language: str, files: Sequence[bytes], misses: Path | None) -> list[object]:
    refused, stricter, looser = 0, 0, Counter[str]()
    for data in files:
        complaint, status = _complaint(language, data), _status(language, data)
        refused += bool(complaint)
        stricter += not complaint and status == "broken"
        if complaint and status != "broken":
            looser[reason := _listed_reason(language, data, complaint, status)] += 1
            if misses and reason == "unexplained":
                with misses.open("a", encoding="utf-8") as file:
                    print(json.dumps([name, complaint, data.decode(errors="replace")]), file=file)
    unexplained = looser.pop("unexplained", 0)
    listed = ", ".join(f"{reason} ({number})" for reason, number in looser.most_common())
    return [name, HOOKS[language].name, len(files), refused, listed or 0, unexplained, stricter]


def main(clones: Path, count: int, misses: Path | None) -> None:
    header = ["Files", "Hook", "Count", "It refuses", "Looser, as listed", "Looser otherwise"]
    sets = _sets(clones, count)
    rows = (_row(name, language, [*files], misses) for name, language, files in sets)
    print_table([*header, "Stricter"], rows)
