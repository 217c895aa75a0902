"""The whole training, on a tiny sample."""

import json
from pathlib import Path

from training import commits, fingerprints, finishing, gathering, recipe
from training.pairs import Source

NAMES = ["json", "toml"]


def test_training_makes_models_that_repair(monkeypatch, write, command):
    for name in NAMES:
        monkeypatch.setitem(gathering._PLANS, name, gathering.Plan(10_000, 0, 500, 120))
        for number in range(12):
            text = fingerprints.SAMPLES[name].replace("cart", f"cart{number}")
            write(f"corpus/{name}/train/project{number}/a.{name}", text)
    monkeypatch.setattr(gathering, "_DAMAGED_FOR_COSTS", 120)
    family = next(name for name, family in commits.families().items() if family.fold == 0)
    commit = commits.Commit("1", family, "slip", "a.json", "[1, 2 3]\n", "[1, 2, 3]\n", "[1, 2]\n")
    write("commits/json.jsonl", json.dumps(commit._asdict()) + "\n")
    work, shipped = Path("work"), Path("shipped")
    work.mkdir()
    shipped.mkdir()
    inputs = gathering.Inputs(Path("corpus"), Path("none"), Path("commits"))

    material = recipe.gather(inputs, work, NAMES)
    folds = recipe.boost(material.pooled, work, effort=0.1)
    finishing.finish(material, folds, inputs.commits, work, shipped)

    made = recipe.choices(material.pooled, folds, is_general=False)
    rates = {(name, source): first for name, source, _, first, _ in recipe.first_rates(made)}
    assert rates["json", Source.DAMAGE] > 0.5
    assert ("json", Source.COMMIT) in rates
    assert (shipped / "general.npz").exists()
    for name in ("general.npz", "json/model.npz"):
        assert (recipe.fold_folder(work, 0) / name).read_bytes() != (shipped / name).read_bytes()
    write("tidyhook.toml", 'languages.json.model = "shipped/json/model.npz"\n')
    write("a.json", '{\n  "a": 1\n  "b": 2\n}\n')
    assert "insert ','" in command("a.json", "--top", "1").out
