"""Our verdict beside each language's own parser: on test suites and on valid files."""

import io
import multiprocessing
import re
import subprocess
import tarfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import yaml

import tidyhook
from benchmarks.references import accepted
from benchmarks.running import print_table
from tidyhook import languages
from tidyhook.languages.base import Language
from tidyhook.text.newlines import Newlines

_BABEL = "packages/babel-parser/test/fixtures"
_YAML_SIGNS = str.maketrans({"␣": " ", "←": "\r", "⇔": "\ufeff", "↵": ""})


class Suite(NamedTuple):
    name: str
    language: str
    repository: str
    folder: str
    paths: str
    """A pattern that its files' paths contain."""


SUITES = [
    Suite("test262-parser-tests", "javascript", "tc39/test262-parser-tests", ".", "^(pass|fail)/"),
    Suite("Babel", "javascript", "babel/babel", _BABEL, r"/(core|es20\d\d|jsx)/.*input\.js$"),
    Suite("Babel", "typescript", "babel/babel", _BABEL, r"/typescript/.*input\.ts$"),
    Suite("javac", "java", "google/error-prone-javac", "test/tools/javac", r"\.java$"),
    Suite("rust-analyzer", "rust", "rust-lang/rust-analyzer", "crates/parser", r"/parser/.*\.rs$"),
    Suite("yaml-test-suite", "yaml", "yaml/yaml-test-suite", "src", r"\.yaml$"),
    Suite("Go's type checker", "go", "", "src/internal/types/testdata", r"\.go$"),
]
"""One without a repository is read from Go's installation."""

Cases = dict[str, tuple[str, bool]]
"""(text, whether it is valid) by name."""


def _files(suite: Suite, clones: Path) -> Iterator[tuple[str, bytes]]:
    if not suite.repository:
        root = Path(subprocess.check_output(["go", "env", "GOROOT"], text=True).strip())
        yield from ((str(p), p.read_bytes()) for p in sorted(root.glob(f"{suite.folder}/**/*.go")))
        return
    clone = clones / suite.repository.replace("/", "+")
    clone = clone / "repo" if (clone / "repo").exists() else clone
    data = subprocess.check_output(["git", "-C", clone, "archive", "HEAD", suite.folder])
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        for member in archive:
            if member.isfile() and (file := archive.extractfile(member)):
                yield member.name, file.read()


def suite_cases(suite: Suite, clones: Path) -> Cases:
    """test262 and YAML's suite say what is valid. Elsewhere the reference parser does."""
    texts = {
        path: data.decode("utf-8-sig", "replace")
        for path, data in _files(suite, clones)
        if re.search(suite.paths, path) and "fuzz" not in path
    }
    if suite.name.startswith("test262"):
        return {path: (text, path.startswith("pass/")) for path, text in texts.items()}
    if suite.language == "yaml":
        return dict(case for path, text in texts.items() for case in _yaml_cases(path, text))
    return _judged(languages.load(suite.language), texts)


def _yaml_cases(path: str, text: str) -> Iterator[tuple[str, tuple[str, bool]]]:
    """The suite spells white space with visible signs. Its first case may withdraw a file."""
    cases = yaml.safe_load(text)
    for number, case in enumerate([] if cases[0].get("skip") else cases):
        source = re.sub("—*»", "\t", case.get("yaml", "")).translate(_YAML_SIGNS)
        if "yaml" in case:
            yield f"{path} {number}", (re.sub("∎\n?", "", source), not case.get("fail"))


def _judged(language: Language, texts: dict[str, str]) -> Cases:
    verdicts = accepted(language.name, list(texts.values()))
    return dict(zip(texts, zip(texts.values(), verdicts, strict=True), strict=True))


def is_flagged(language: Language, text: str) -> bool:
    return bool(tidyhook.check(text, language.name, budget=0))


def _share(hits: Sequence[bool]) -> str:
    return f"{sum(hits)} of {len(hits):,} ({100 * sum(hits) / max(len(hits), 1):.1f}%)"


def _row(name: str, language: Language, cases: Cases) -> list[object]:
    flags = [(is_flagged(language, text), valid) for text, valid in cases.values()]
    passed = [not flagged for flagged, valid in flags if not valid]
    return [name, language.name, _share(passed), _share([f for f, valid in flags if valid])]


def agreement(clones: Path) -> None:
    rows = (_row(s.name, languages.load(s.language), suite_cases(s, clones)) for s in SUITES)
    print_table(["Files", "Language", "Rejected there, passed here", "Accepted, flagged"], rows)


def _valid_row(root: Path, name: str) -> list[object]:
    """No model bears on a verdict, so the files that they learnt from count too."""
    language, paths = languages.load(name), [p for p in (root / name).rglob("*") if p.is_file()]
    texts = [path.read_text("utf-8-sig", "replace") for path in paths]
    alarms = sum(is_flagged(language, text) for text in texts)
    parsed = (language.parse(Newlines(text).plain) for text in texts if language.outer)
    stopped = sum(not each.parses for each in parsed)
    return [name, len(texts), len([*(root / name).glob("*/*")]), alarms, stopped]


def false_alarms(root: Path, names: Sequence[str]) -> None:
    with multiprocessing.Pool() as pool:
        print_table(
            [
                "Language",
                "Valid files",
                "Projects",
                "False alarms",
                "Rejected by our grammar alone",
            ],
            pool.imap(
                partial(_valid_row, root), names or sorted(p.name for p in root.glob("[a-z]*"))
            ),
        )
