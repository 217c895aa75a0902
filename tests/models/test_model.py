from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tidyhook import languages
from tidyhook.grammar.compiled import load_grammar
from tidyhook.models import ngrams
from tidyhook.models.fitting import fit_text
from tidyhook.models.model import blank, for_lexer
from tidyhook.ranking.features.table import CALIBRATOR_FEATURES, COLUMNS, FEATURES, TERMINAL_COLUMNS
from tidyhook.ranking.storing import ModelError, general_model, model_of, read_model, save_model
from tidyhook.text.lexing.lexer import Lexer
from tidyhook.text.lexing.manifest import Manifest

JSON = languages.load("json")


def small_model():
    texts = ['{"a": [1, 2, 3], "b": null}\n', '[{"c": true}, {"d": "e"}]\n']
    return fit_text(model_of(JSON), [JSON.parse(text).tokens for text in texts])


def costs(model, lexer, names):
    words = np.array([lexer.kinds[name] + 1 for name in names], np.int32)
    return ngrams.surprises(model.run_table, ngrams.last_words(words), words).tolist()


def test_the_chances_after_any_context_add_up_to_one():
    words = np.random.default_rng(0).choice([1, 2, 2, 2, 3, 4], 3000).astype(np.int32)
    contexts = ngrams.last_words(words)
    table = ngrams.estimate(contexts, words, 5, room=150).table()
    for context in contexts[:40]:
        found = ngrams.surprises(table, np.full(5, context), np.arange(1, 6, dtype=np.int32))
        assert np.exp(-found / ngrams.PER_NAT).sum() == pytest.approx(1, abs=0.13)


def test_a_model_comes_back_from_its_file(tmp_path):
    model, sentence = small_model(), ["[", "NUMBER", ",", "NUMBER", "}"]
    save_model(model, tmp_path / "model")
    again = read_model(tmp_path / "model", model_of(JSON))
    assert costs(again, JSON.lexer, sentence) == costs(model, JSON.lexer, sentence)
    assert (again.spaces == model.spaces).all()


def test_a_model_outlives_a_change_to_its_grammar(tmp_path):
    model, sentence = small_model(), ["[", "NUMBER", ",", "NUMBER", "]"]
    save_model(model, tmp_path / "model")
    grammar = tmp_path / "wider.ebnf"
    grammar.write_text(f"%import '{JSON.folder}/grammar.ebnf'\nvalue |= '(' value ')'\n")
    lexer = Lexer(load_grammar(grammar), Manifest())
    again = read_model(tmp_path / "model", blank(lexer.names))
    assert costs(again, lexer, sentence) == costs(model, JSON.lexer, sentence)
    assert costs(again, lexer, ["("])[0] > costs(again, lexer, ["["])[0]


def test_a_damaged_or_newer_model_is_refused_with_the_cause(tmp_path):
    (tmp_path / "damaged").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(ModelError, match="damaged"):
        read_model(tmp_path / "damaged", model_of(JSON))
    np.savez(tmp_path / "newer.npz", version=3)
    with pytest.raises(ModelError, match="up to version 2, not 3"):
        read_model(tmp_path / "newer.npz", model_of(JSON))


def test_the_shipped_models_stay_under_ten_megabytes():
    sizes = [path.stat().st_size for path in Path(languages.GRAMMARS).rglob("*.npz")]
    assert len(sizes) >= 10
    assert sum(sizes) < 10_000_000


def resaved(path, change):
    """JSON's model, with its stored arrays changed."""
    save_model(model_of(JSON), path)
    with np.load(path) as file:
        arrays = dict(file)
    np.savez(path, **arrays | change(arrays))
    return read_model(path, model_of(JSON))


def test_trees_find_their_features_by_name(tmp_path):
    def reverse(arrays):
        trees = model_of(JSON).ranker.moved(range(len(arrays["features"]))[::-1])
        return {"features": arrays["features"][::-1], "ranker.nodes": trees.nodes}

    rows = np.random.default_rng(0).integers(0, 9, (50, len(FEATURES)))
    scores = resaved(tmp_path / "model.npz", reverse).ranker.predict(rows)
    assert len(set(scores)) > 10
    assert (scores == model_of(JSON).ranker.predict(rows)).all()


def test_trees_that_name_a_feature_that_is_gone_give_way(tmp_path):
    model = resaved(tmp_path / "a.npz", lambda arrays: {"features": ["moon", *arrays["features"]]})
    assert model.ranker is model_of(JSON).ranker
    assert model.calibrator is model_of(JSON).calibrator


def test_no_two_features_share_a_name():
    assert len(COLUMNS) == len(CALIBRATOR_FEATURES)


def test_a_version_1_model_keeps_what_it_learnt_of_its_language():
    path = Path(__file__).with_name("json-version-1.model")
    model = read_model(path, base := for_lexer(general_model(), JSON.lexer))
    assert model.ranker is base.ranker
    assert model.runs
    assert (model.mistakes.insert != base.mistakes.insert).any()


def test_a_model_without_trees_gets_those_of_its_language(tmp_path):
    save_model(replace(small_model(), ranker=None, calibrator=None), tmp_path / "model")
    assert read_model(tmp_path / "model", model_of(JSON)).ranker is model_of(JSON).ranker


def test_the_general_trees_see_no_terminal_and_no_cost_of_a_language():
    nodes = general_model().ranker.nodes[:, 0]
    used = {*nodes[nodes >= 0].tolist(), *(-2 - nodes[nodes < -1]).tolist()}
    assert COLUMNS["first_new_role"] in used
    assert used.isdisjoint([*TERMINAL_COLUMNS, COLUMNS["cost"], COLUMNS["message"]])
