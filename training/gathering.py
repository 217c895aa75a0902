"""One language's material: its n-grams and costs, and the examples that they lead to."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tidyhook.languages.base import Language
from tidyhook.models.fitting import fit_text, spacing_of
from tidyhook.models.model import Model, blank
from tidyhook.text.lexing.roles import Role
from training import corpus, pairs
from training.commits import FOLDS
from training.cores import on_all_cores
from training.examples import Example, examples, fixed_text
from training.mistakes import count_mistakes, fit_mistakes
from training.pairs import Pair, Source


class Inputs(NamedTuple):
    corpus: Path
    snippets: Path
    commits: Path


class Plan(NamedTuple):
    characters: int
    """How much valid text the n-grams see."""
    names: int
    room: int
    damaged: int
    """How many damaged files are searched, and as many excerpts."""


_CODE, _DATA = Plan(3_000_000, 120, 60_000, 550), Plan(1_500_000, 0, 10_000, 650)
_PLANS = {
    "python": Plan(5_000_000, 300, 200_000, 900),
    "javascript": _CODE._replace(damaged=600),
    "typescript": _CODE._replace(damaged=400),
    "tsx": _CODE._replace(damaged=400),
    "json": _DATA,
    "xml": _DATA,
    "jsonc": _DATA._replace(damaged=200),
    "toml": _DATA._replace(damaged=800),
    "yaml": _DATA._replace(names=150, room=30_000, damaged=1200),
}
_WITHOUT_CORPUS = ("css", "hcl", "lua", "php", "shell", "xml")
_FILE_SIZE, _DAMAGED_SIZE = 20_000, 7000
_DAMAGED_FOR_COSTS = 1500
_BLOCKS = 130
"""How often whole lines are damaged in files, and as often in excerpts."""
_COST_WEIGHTS = {Source.COMMIT: 4, Source.SNIPPET: 1, Source.DAMAGE: 0.5}


class Groundwork(NamedTuple):
    pairs: list[Pair]
    models: list[Model]
    """Without trees: one that lacks each fold, and last the one that saw everything."""
    role_mistakes: dict[str, np.ndarray]
    """By family: the tables of `count_mistakes`, over roles."""
    role_spacing: np.ndarray
    """The tables of `spacing_of`, over roles."""


def groundwork(language: Language, inputs: Inputs) -> Groundwork:
    plan = _PLANS.get(language.name, _CODE)
    if language.name in _WITHOUT_CORPUS:
        files = corpus.fixed_files(inputs.commits, language)
    else:
        files = corpus.files(inputs.corpus, language, "train")
    valid = corpus.parsed_texts(files, language, _FILE_SIZE, plan.characters)
    short = [item for item in valid if len(item[1].text) <= _DAMAGED_SIZE]
    hosts = [item for item in short if len(item[1].text) <= _DAMAGED_SIZE // 2]
    snippets = [*pairs.snippet_pairs(inputs.snippets)] if language.name == "python" else []
    real = [*pairs.commit_pairs(inputs.commits, language.name, Source.COMMIT), *snippets]
    damaged = [*pairs.damaged_pairs(language, short, _DAMAGED_FOR_COSTS)]
    excerpts = pairs.excerpts(language, short)
    texts = [(pairs.fold_of(project), parsed.tokens) for project, parsed in valid]
    edits = defaultdict(list)
    for pair in real + damaged:
        broken = language.parse(pair.broken)
        fixed = fixed_text(broken, pair).tokens
        weight = pair.weight * _COST_WEIGHTS[pair.source]
        edits[pair.fold, pair.family].append((broken.tokens.kinds, fixed.kinds, weight))
        texts += [(pair.fold, fixed)] * (pair.source == Source.SNIPPET)
    base = blank(language.lexer.names)
    counts = {key: count_mistakes(some, len(base.terminals)) for key, some in edits.items()}

    def fitted(held_out: int) -> Model:
        files = [tokens for fold, tokens in texts if fold != held_out]
        counted = sum(tables for (fold, _), tables in counts.items() if fold != held_out)
        return replace(fit_text(base, files, plan.names, plan.room), mistakes=fit_mistakes(counted))

    to_roles = np.eye(len(Role))[language.lexer.roles]
    role_mistakes = defaultdict(int)
    for (_, family), tables in counts.items():
        role_mistakes[family] += to_roles.T @ tables @ to_roles
    return Groundwork(
        pairs=[
            *real,
            *pairs.embedded_pairs(snippets, hosts, 0.12),
            *damaged[: plan.damaged],
            *pairs.damaged_pairs(language, excerpts, plan.damaged),
            *pairs.commit_pairs(inputs.commits, language.name, Source.BLOCK),
            *pairs.block_pairs(language, hosts, _BLOCKS),
            *pairs.block_pairs(language, excerpts, _BLOCKS),
        ],
        models=[fitted(fold) for fold in range(FOLDS + 1)],
        role_mistakes=dict(role_mistakes),
        role_spacing=to_roles.T @ spacing_of([tokens for _, tokens in texts]) @ to_roles,
    )


def search_all(language: Language, ground: Groundwork) -> list[Example]:
    """Each pair is searched with the model that lacks its fold."""

    def task(number: int) -> list[Example]:
        pair = ground.pairs[number]
        return [*examples(language, ground.models[pair.fold], number, pair)]

    return [example for some in on_all_cores(task, len(ground.pairs), 8) for example in some]
