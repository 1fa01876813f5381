"""Training a second opinion, on a toy language with a pattern that no linear model can learn."""

import random

import pytest

import spacy_ws
from model_build.opinion.examples import examples_of
from model_build.opinion.packing import packed
from model_build.steps import arranged
from spacy_ws.engine.segmenter import with_sections

pytest.importorskip("torch", reason="needs the models extra")


def sentences(count, seed):
    """山川 is one word if the characters four places to its left and right are the same."""
    rng = random.Random(seed)
    for _ in range(count):
        left, right = rng.choices("東西", k=2)
        middle = ["山川"] if left == right else ["山", "川"]
        yield [left, "学校", *middle, "公園", right]


def test_it_learns_what_the_first_pass_cannot_and_survives_packing(monkeypatch):
    from model_build.opinion import network

    monkeypatch.setattr(network, "BATCH_SIZE", 32)
    plan = {"weighted": [(list(sentences(1500, 0)), 1)], "c": 0.05, "prune": 0.01}
    plan["dictionaries"] = [["学校", "公園", "山川"]]
    first = spacy_ws.train("pointwise", language="zh", **plan)
    examples = examples_of(plan, "zh", lambda one: [one.labels, one.length, one.cost])

    precise = with_sections(first, packed(network.fitted(examples, {}), examples, 3)).precise()
    test = list(sentences(100, 1))
    assert spacy_ws.evaluate(first, test)["f1"] < 0.9
    assert spacy_ws.evaluate(precise, test)["f1"] == 1
    text = "  ".join(map("".join, test))
    assert arranged(precise, "公園公園山川").probabilities(text) == precise.probabilities(text)
