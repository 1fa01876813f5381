import json

import pytest

import spacy_ws
from spacy_ws.evaluation.folds import _in_folds
from tests import toy

CORPUS = [*toy.sentences(59), ["鬻", "饕餮", "鬻", "龘"]]


def test_each_fold_is_scored_by_a_model_that_has_not_seen_it():
    found = spacy_ws.cross_validate("lm", CORPUS, 3, order=1)
    for fold, start in enumerate(range(0, 60, 20)):
        model = spacy_ws.train("lm", CORPUS[:start] + CORPUS[start + 20 :], order=1)
        expected = spacy_ws.evaluate(model, CORPUS[start : start + 20])["f1"]
        assert found["f1_by_fold"][fold] == expected
    assert found["sentences"] == 60
    assert min(found["f1_by_fold"]) < found["f1"] < 1 and found["f1_deviation"] > 0


def test_every_file_is_in_every_fold_if_it_can_be():
    assert _in_folds(["abcdefg", "xy"], 3, "") == [list("abc"), list("dex"), list("fgy")]
    assert _in_folds(["a", "b", "c"], 3, "") == [["a"], ["b"], ["c"]]


@pytest.mark.parametrize("folds", [1, 61, 2.5])
def test_impossible_folds(folds):
    with pytest.raises(spacy_ws.InputError, match="cannot be cut into"):
        spacy_ws.cross_validate("lm", CORPUS, folds)


def test_the_command(cli, write, tmp_path):
    path = write("a.txt", toy.lines(CORPUS))
    scores = json.loads(cli("train", "lattice", path, "--folds", 2, "--epochs", 1, "--json").out)
    assert scores == spacy_ws.cross_validate("lattice", path, 2, epochs=1)
    both = cli("train", "lm", "-", "--folds", 2, "-o", tmp_path / "m.sws", stdin=toy.lines(CORPUS))
    assert "F1, fold 2" in both.out
    assert spacy_ws.load(tmp_path / "m.sws").info()["sources"][0]["size"] == 60
    assert cli("train", "lm", path).code == 2
