"""The steps from a corpus to a language's model."""

import multiprocessing
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tidyhook.languages.base import Language
from tidyhook.ranking.fitting import fit_text
from tidyhook.ranking.model import Model
from training import boosting, corpus
from training.examples import Example, examples
from training.mistakes import fit_mistakes
from training.pairs import FOLDS, Pair, damaged_pairs, embedded_pairs, fold_of, real_pairs


class Plan(NamedTuple):
    characters: int
    """How much valid text the n-grams see."""
    names: int
    room: int
    damaged: int
    rounds: int


_CODE, _DATA = Plan(7_000_000, 120, 60_000, 3000, 220), Plan(2_500_000, 0, 10_000, 3000, 160)
_PLANS = {
    "python": Plan(7_000_000, 300, 200_000, 3500, 450),
    "json": _DATA,
    "jsonc": _DATA,
    "toml": _DATA,
}
_FILE_SIZE, _DAMAGED_SIZE = 20_000, 7000


class Material(NamedTuple):
    """The model without its trees, and all that they are fitted to."""

    model: Model
    pairs: list[Pair]
    examples: list[Example]


def plan_of(language: Language) -> Plan:
    return _PLANS.get(language.name, _CODE)


def gather(language: Language, root: Path, real: Path | None) -> Material:
    plan = plan_of(language)
    parsed_texts = corpus.parsed_texts(root, language, "train", _FILE_SIZE, plan.characters)
    short = [item for item in parsed_texts if len(item[1].text) <= _DAMAGED_SIZE]
    pairs = real_pairs(real) if real else []
    snippets = [(pair.fold, language.parse(pair.fixed).tokens) for pair in pairs]
    texts = [*((fold_of(project), parsed.tokens) for project, parsed in parsed_texts), *snippets]
    hosts = [item for item in short if len(item[1].text) <= _DAMAGED_SIZE // 2]
    pairs += [
        *embedded_pairs(pairs, hosts, 0.25),
        *damaged_pairs(language, short, plan.damaged, 0.5 if real else 1),
    ]
    edits = [
        (pair.fold, (*(language.parse(text).tokens.kinds for text in pair[:2]), pair.weight))
        for pair in pairs
        if pair.source != "embedded"
    ]

    def fitted(held_out: int) -> Model:
        files = [tokens for fold, tokens in texts if fold != held_out]
        model = fit_text(language.lexer, files, plan.names, plan.room)
        counted = (edit for fold, edit in edits if fold != held_out)
        return replace(model, mistakes=fit_mistakes(counted, len(model.terminals)))

    models = [fitted(fold) for fold in range(FOLDS)]
    found = _in_parallel(
        lambda n: [*examples(language, models[pairs[n].fold], n, pairs[n])], len(pairs)
    )
    return Material(fitted(-1), pairs, found)


_task: Callable[[int], list[Example]]


def _run_task(number: int) -> list[Example]:
    return _task(number)


def _in_parallel(task: Callable[[int], list[Example]], count: int) -> list[Example]:
    global _task  # forked workers inherit it, so the models need no pickling
    _task = task
    with multiprocessing.get_context("fork").Pool() as pool:
        return [example for found in pool.imap(_run_task, range(count), 20) for example in found]


def cross_validate(material: Material, rounds: int) -> list[tuple[Example, object, list[bool]]]:
    """Each error as ranked by trees that did not see its fold: see `boosting.first_choice`."""
    _, pairs, found = material
    weights, results = [pair.weight for pair in pairs], []
    for fold in range(FOLDS):
        seen = [example for example in found if pairs[example.pair].fold != fold]
        ranker = boosting.fit_ranker(seen, weights, rounds)
        unseen = (example for example in found if pairs[example.pair].fold == fold)
        results += [(example, *boosting.first_choice(ranker, example)) for example in unseen]
    return results


def first_rates(
    pairs: Sequence[Pair], results: Sequence[tuple[Example, object, list[bool]]]
) -> dict[str, tuple[int, float, float]]:
    """By source: (pairs, share with all first choices right, share with the fix on offer)."""
    ranks = defaultdict(list)
    for example, _, hits in results:
        ranks[example.pair].append(hits if example.exact else [False])
    sources = defaultdict(list)
    for number, pair in enumerate(pairs):
        errors = ranks[number] or [[False]]
        outcome = all(hits[0] for hits in errors), all(any(hits) for hits in errors)
        sources[pair.source].append(outcome)
        sources["all"].append(outcome)
    return {
        source: (len(rows), *(sum(column) / len(rows) for column in zip(*rows, strict=True)))
        for source, rows in sorted(sources.items())
    }


def finish(
    material: Material, results: Sequence[tuple[Example, object, list[bool]]], rounds: int
) -> Model:
    weights = [pair.weight for pair in material.pairs]
    results = [result for result in results if not material.pairs[result[0].pair].rewritten]
    calibrator = boosting.fit_calibrator(
        [row for _, row, _ in results],
        [hits[0] and example.meant for example, _, hits in results],
        [weights[example.pair] for example, _, _ in results],
    )
    ranker = boosting.fit_ranker(material.examples, weights, rounds)
    return replace(material.model, ranker=ranker, calibrator=calibrator)
