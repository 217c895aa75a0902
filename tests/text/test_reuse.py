"""What is kept from one step of a repair for the next must equal what a fresh start gives."""

import pickle
import random

import pytest

from tidyhook import languages
from tidyhook.engine.deadline import NEVER
from tidyhook.text.trees import reparsing, sitter
from training.trained import SAMPLES


def slips(name, count):
    text, rng = SAMPLES[name], random.Random(0)
    for _ in range(count):
        at = rng.randrange(len(text))
        yield text[:at] + rng.choice(["", '"', "`", "é", "\n", "/*", "(", " "]) + text[at + 1 :]


def nodes(node):
    yield node.type, node.byte_range, node.start_point, node.end_point
    for child in node.children:
        yield from nodes(child)


@pytest.mark.parametrize("name", ["javascript", "tsx", "go", "rust", "java"])
def test_the_verdicts_tokens_are_finished_as_a_new_scan_would_be(name):
    language = languages.load(name)
    faults = [(text, fault) for text in slips(name, 60) if (fault := language.fault(text))]
    assert {fault.lexed.is_whole for _, fault in faults} == {True, False}
    for text, fault in faults:
        reused = language.parse_broken(text, pickle.loads(pickle.dumps(fault)), NEVER).scan
        fresh = language.parse(text).scan
        assert (reused.lexemes.tolist(), reused.leaves) == (fresh.lexemes.tolist(), fresh.leaves)


def test_the_tokens_of_another_text_are_not_used():
    language = languages.load("javascript")
    assert language.parse_broken("a;\n", language.fault("a b c\n"), NEVER).parses


@pytest.mark.parametrize("name", ["javascript", "go", "rust"])
def test_an_edited_tree_is_the_same_as_a_new_one(name):
    grammar, compared = languages.load(name).manifest.tree_sitter, 0
    for text in [SAMPLES[name], *slips(name, 80)]:
        edited, new = (parse(grammar, text.encode()) for parse in (reparsing.reparse, sitter.parse))
        is_sound = bool(new and not new.has_error)
        assert bool(edited and not edited.has_error) == is_sound
        if is_sound:
            assert list(nodes(edited)) == list(nodes(new))
            compared += 1
    assert compared > 10


@pytest.mark.parametrize("name", ["javascript", "typescript", "go", "rust", "java"])
def test_a_verdict_from_a_kept_tree_is_the_same_as_a_new_one(name):
    language = languages.load(name)
    for text in dict.fromkeys(slips(name, 80)):
        reparsing.forget()
        fresh = language.looks_valid(text)
        assert language.looks_valid(SAMPLES[name] + "\n")
        assert language.looks_valid(text) == fresh


@pytest.mark.parametrize("name", ["javascript", "typescript"])
@pytest.mark.parametrize(
    ("old", "new", "count"),
    [
        ("one()", "two()", 0),
        ("one()", "await one()", 1),
        ("one()", "let size", 1),  # as a parameter is named
        ("one()", '"use strict"', 1),  # after a default
        ("one()", "} function first() {", 1),
        ("} function second() {", "", 1),  # which is then not declared
    ],
)
def test_a_candidate_has_the_flaws_that_a_whole_sweep_finds(name, old, new, count):
    language = languages.load(name)
    sound = "function first(size = 1) { one(); } function second() { }\nexport { second };\n"
    heading = f"// {old}{new}\n"  # so that no earlier answer is remembered
    changed = heading + sound.replace(old, new)
    assert not language.flaws(heading + sound)
    found = language.flaws(changed)
    assert not language.fault(changed)  # the verdict sweeps all of it
    assert (found, len(found)) == (language.flaws(changed), count)
