"""Seeded damage to small valid texts: what must hold whatever the damage is."""

import random
import re
from itertools import pairwise
from pathlib import Path

import pytest

from tidyhook import languages
from tidyhook.repair import Options, find_errors
from tidyhook.results import apply_repairs
from tidyhook.text.lexing.scan import Scan
from tidyhook.text.splices import Splice

SUFFIXES = {"python": "py", "json": "json", "toml": "toml", "javascript": "js"}
SUFFIXES |= {"typescript": "ts", "tsx": "tsx", "java": "java", "go": "go", "rust": "rs"}
PIECES = [*"()[]{},:;=.\"'`\\#/*+<>\n\t é“\u00a0", "", "", "", "\n    ", '"""', "if ", "/*", "x"]


def valid_texts(name):
    """The repaired forms of the case files in this language."""
    texts = []
    for path in sorted(Path(__file__).parents[1].glob("cases/*.txt")):
        for case in re.split(r"(?m)^=== ", path.read_text("utf-8")):
            title, _, text = case.partition("\n")
            if title.endswith(f".{SUFFIXES[name]}"):
                texts.append(re.sub("(?s)⟦.*?¦(.*?)⟧", r"\1", text))
    return [text for text in texts if text and not languages.load(name).fault(text)]


def random_splice(text, rng):
    start = rng.randrange(len(text))
    return Splice(
        start, min(start + rng.choice([0, 0, 1, 1, 3]), len(text) - 1), rng.choice(PIECES)
    )


def damaged_texts(name, count):
    rng, texts = random.Random(name), valid_texts(name)
    for _ in range(count):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 3)):
            start, end, piece = random_splice(text, rng)
            text = text[:start] + piece + text[max(start, end) :]
        yield text


@pytest.mark.parametrize("name", SUFFIXES)
def test_valid_text_has_no_errors(name):
    assert valid_texts(name)
    assert not any(find_errors(text, languages.load(name)) for text in valid_texts(name))


@pytest.mark.parametrize("name", SUFFIXES)
def test_lexing_loses_nothing_but_white_space(name):
    for text in damaged_texts(name, 100):
        _, starts, ends, _ = Scan.of(languages.load(name).lexer, text).lexemes.tolist()
        cuts = [0, *(cut for span in zip(starts, ends, strict=True) for cut in span), len(text)]
        assert cuts == sorted(cuts)
        gaps = "".join(text[a:b] for a, b in zip(cuts[::2], cuts[1::2], strict=True))
        assert not gaps.replace("\\\n", "").strip(), text


@pytest.mark.parametrize("name", SUFFIXES)
def test_each_repair_parses_with_the_first_of_the_others(name):
    language, checked = languages.load(name), 0
    for number, text in enumerate(damaged_texts(name, 40)):
        text = [text, text.replace("\n", "\r\n"), text.rstrip("\n")][number % 3]
        errors = find_errors(text, language, Options(budget=60))
        assert bool(errors) == bool(language.fault(text) or language.flaws(text))
        assert all(bool(error.repairs) != bool(error.reason) for error in errors)
        if not all(error.repairs for error in errors):
            continue
        for error in errors:
            others = [other.repairs[0] for other in errors if other is not error]
            assert sum(repair.confidence for repair in error.repairs) <= 1.001
            assert all(a.confidence >= b.confidence for a, b in pairwise(error.repairs))
            for repair in error.repairs:
                edits = sorted((e.start, e.end) for r in (repair, *others) for e in r.edits)
                assert all(a[1] <= b[0] and a != b for a, b in pairwise(edits))
                assert language.fault(apply_repairs(text, [repair, *others])) is None, text
                checked += 1
    assert checked > 30


@pytest.mark.parametrize("name", ["python", "json", "java"])
def test_the_report_is_the_same_every_time(name):
    for text in damaged_texts(name, 10):
        first, second = (find_errors(text, languages.load(name), Options(budget=60)) for _ in "12")
        assert first == second


def test_edits_are_located_in_the_text_as_it_was_saved():
    text = "# 三\r\nfirst = 1\rif first\n    print(first\r\n"
    errors = find_errors(text, languages.load("python"))
    edits = [edit for error in errors for edit in error.repairs[0].edits]
    assert [(e.line, e.column, e.text) for e in edits] == [(3, 9, ":"), (4, 16, ")")]
    assert [text[: edit.start][-5:] for edit in edits] == ["first", "first"]
