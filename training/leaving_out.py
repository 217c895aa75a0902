"""General models that saw nothing of one language, to show how a new language would fare."""

from collections.abc import Sequence
from pathlib import Path

from tidyhook.ranking.storing import GENERAL_MODEL, save_model
from training import boosting, commits, recipe
from training.cores import on_all_cores
from training.pooling import kin_of
from training.recipe import Fold, Material

LEFT_OUT = ("java", "go", "rust", "javascript", "toml")


def folder_without(work: Path, language: str) -> Path:
    """Holds the general model that lacks a language."""
    return work / f"without-{language}"


def save(material: Material, folds: Sequence[Fold], work: Path) -> None:
    """Each lacks the language, its kin, and every family that has a commit in the language."""
    made = recipe.choices(material.pooled, folds, is_general=True)

    def save_one(number: int) -> None:
        name = LEFT_OUT[number]
        families = {row["family"] for row in commits.index() if row["language"] == name}
        grounds = {n: g for n, g in material.grounds.items() if kin_of(n) != kin_of(name)}

        def is_seen(pooled: boosting.Pooled) -> bool:
            return pooled.language in grounds and pooled.pair.family not in families

        ranker = boosting.fit_general([*filter(is_seen, material.pooled)])
        seen = [choice for choice in made if is_seen(choice.of)]
        general = recipe.general_model(grounds.values(), ranker, seen, families)
        folder_without(work, name).mkdir(exist_ok=True)
        save_model(general, folder_without(work, name) / GENERAL_MODEL.name)

    on_all_cores(save_one, len(LEFT_OUT))
