"""General models that saw nothing of a language, to show how a new language would fare."""

from pathlib import Path

from tidyhook.models.model import Model
from training import boosting, commits, recipe
from training.pooling import kin_of
from training.recipe import Material

GROUPS = (("java", "rust", "toml"), ("go", "javascript"))
"""One model lacks each group."""
LEFT_OUT = [name for group in GROUPS for name in group]


def folder_without(work: Path, language: str) -> Path:
    """Holds the general model that lacks a language."""
    return work / f"without-{next(group for group in GROUPS if language in group)[0]}"


def model_without(material: Material, group: tuple[str, ...]) -> Model:
    """It lacks the languages, their kin, and every family that has a commit in one of them."""
    families = {row["family"] for row in commits.index() if row["language"] in group}
    grounds = {name: each for name, each in material.grounds.items() if kin_of(name) not in group}
    seen = [p for p in material.pooled if p.language in grounds and p.pair.family not in families]
    return recipe.general_model(grounds.values(), boosting.fit_general(seen), families)
