import json
import random
from collections import Counter

import numpy as np
import pytest

import spacy_ws
from spacy_ws.corpora.shogi.position import Position
from spacy_ws.grounding.candidates import sample_candidates
from spacy_ws.grounding.pairs import GroundedText
from spacy_ws.grounding.sampling import expected_frequencies, sample_words
from spacy_ws.grounding.shogi_features import position_features
from tests import toy
from tests.conftest import toy_model
from tests.test_spacy_training import spacy_train


def test_expected_frequencies_by_hand():
    expected = {"a": 0.5 + 0.2, "b": 0.5 * 0.2, "ab": 0.5 * 0.2, "ba": 0.5 * 0.8, "aba": 0.5 * 0.8}
    assert expected_frequencies("aba", [0.5, 0.2]) == pytest.approx(expected)


def test_samples_converge_to_expected_frequencies():
    text, rng = "後手玉は 角成で後手玉", np.random.default_rng(0)
    probabilities = [0.2, 0.5, 0.9, 1, 1, 0.4, 0.7, 0.9, 0, 0.5]
    expected = expected_frequencies(text, probabilities)
    counts = Counter(w for _ in range(20_000) for w in sample_words(text, probabilities, rng))
    assert any(0.1 < frequency % 1 < 0.9 for frequency in expected.values())
    assert counts.keys() <= expected.keys()
    assert {word: counts[word] / 20_000 for word in expected} == pytest.approx(expected, abs=0.02)


class CoinFlips:
    def probabilities(self, text):
        return np.array([1 if "。" in text[k : k + 2] else 0.3 for k in range(len(text) - 1)])


def test_grounding_finds_planted_terms_and_the_shuffled_control_does_not():
    # Each planted term goes with one context. Decoys are more frequent, but go with none.
    rng = random.Random(0)
    words = [chr(0x5000 + 2 * k) + chr(0x5001 + 2 * k) for k in range(20)]
    planted, decoys = words[:10], words[10:]
    filler = [chr(0x6000 + k) * 2 for k in range(300)]
    pairs = []
    for kind in rng.choices(range(10), k=600):
        text = "。".join(rng.sample([planted[kind], *rng.sample(decoys, 2), rng.choice(filler)], 4))
        pairs.append(GroundedText(text, {f"kind={kind}": 1, f"noise={rng.randrange(5)}": 1}))
    real = sample_candidates(pairs, CoinFlips(), seed=0)
    shuffled = real._replace(states=real.states[rng.sample(range(600), 600)])

    def found(candidates):
        ranked = candidates.top(candidates.scores(0)["average"], 100)
        best = [term for term in ranked if len(term.word) > 1][:10]
        return len({term.word for term in best} & set(planted))

    assert found(real) >= 9
    assert found(shuffled) <= 1


def test_position_features():
    pytest.importorskip("rsshogi", reason="needs the shogi extra")
    features = position_features(Position("4k4/4+R4/9/9/9/9/9/9/4K4 w 2Pb 30", "5e5b+"))
    expected = {"k@51", "+R@52", "Px2", "bx1", "k@51&+R@52", "K@59&bx1", "k&+R:0,1"}
    assert expected | {"check=True", "moved=+R@5b", "promotion=True"} <= set(features)


@pytest.fixture
def products(write):
    rng = random.Random(0)
    names = {"tea": "抹茶碗", "tool": "電動鋸", "toy": "積木箱"}
    rows = [
        {
            "text": f"{rng.choice(toy.NOUNS)}と{names[kind]}を買う",
            "kind": kind,
            "more": {"price": 9},
        }
        for kind in rng.choices(list(names), k=200)
    ]
    dev = write("dev.txt", "猫 と 抹茶碗 を 買う\n電動鋸 と 積木箱\n")
    return write("items.jsonl", "\n".join(map(json.dumps, rows))), dev


def test_ground_command_and_config(cli, products, tmp_path):
    records, dev = products
    assert cli("ground", records, "-m", "ja", "--dev", dev, "-o", tmp_path / "m.sws").code == 0
    assert spacy_ws.evaluate(tmp_path / "m.sws", dev, compare="ja")["comparison"]["difference"] > 0
    terms = (tmp_path / "m.terms.tsv").read_text()
    settings = ["--paths.train", records, "--paths.dev", dev, "--paths.terms", tmp_path / "t.tsv"]
    spacy_train("shogi.cfg", tmp_path / "out", *settings)
    assert (tmp_path / "t.tsv").read_text() == terms


def test_retrains_when_given_the_corpus(products):
    base = toy_model("pointwise").with_words(["を買う"])
    result = spacy_ws.ground(products[0], base, corpus=toy.sentences(77), percent=100)
    sources = [(source["name"], source["size"]) for source in result.segmenter.info()["sources"]]
    assert sources == [("in memory", 77), ("grounded terms", len(result.terms))]
    assert result.segmenter.segment("猫を買う") == ["猫", "を買う"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"text": "山と川"}\n' * 30, "no context"),
        ('{"text": "山と川", "a": 1}\n', "20 texts or more"),
        ('{"body": "山"}\n', 'line 1: expected an object with "text"'),
        ('{"text": "山", "sfen": "9/9 b"}\n', "line 1: not an SFEN"),
    ],
)
def test_unusable_records(write, content, message):
    with pytest.raises(spacy_ws.InputError, match=message):
        spacy_ws.ground(write("a.jsonl", content), "ja")
