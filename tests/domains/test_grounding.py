import json
import logging
import pickle
import random
from collections import Counter, defaultdict

import numpy as np
import pytest
from scipy import sparse

import spacy_ws
from benchmarks.papers.listings import PRICED, SHELVED, listing
from spacy_ws.domains.grounding.candidates import sample_candidates
from spacy_ws.domains.grounding.evidence import assign_folds, evidence
from spacy_ws.domains.grounding.pairs import GroundedText
from spacy_ws.domains.grounding.sampling import sample_words
from spacy_ws.domains.grounding.shogi_features import position_features
from spacy_ws.domains.grounding.strings import Strings
from spacy_ws.files.shogi.position import Position
from tests import toy
from tests.conftest import toy_model
from tests.pipeline.test_spacy_training import spacy_train


def expected_frequencies(text, probabilities):
    """The paper's expected count of each string as a word."""
    cut = [1.0, *probabilities, 1.0]
    frequencies = defaultdict(float)
    for start in range(len(text)):
        unbroken = cut[start]
        for end in range(start + 1, len(text) + 1):
            if unbroken < 1e-12:
                break
            if cut[end] and not text[start:end].isspace():
                frequencies[text[start:end]] += unbroken * cut[end]
            unbroken *= 1 - cut[end]
    return dict(frequencies)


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
    candidates = sample_candidates(pairs, CoinFlips(), seed=0)

    def found(states):
        best = [term for term in candidates.rankings(states, 0)["average"] if len(term.word) > 1]
        return len({term.word for term in best[:10]} & set(planted))

    assert found(candidates.states) >= 9
    assert found(candidates.states[rng.sample(range(600), 600)]) <= 1


def test_evidence_as_in_its_worked_example():
    # Each fold has four texts with the part and one without. One feature goes with the whole.
    wholes, parts = (
        sparse.csr_matrix([row * 5], dtype="f") for row in ([1, 0, 0, 1, 0], [1] * 4 + [0])
    )
    states = sparse.csr_matrix(np.array([[0.7, 0.3, 0.1, 0.5, 1.1] * 5]).T)
    (z,) = evidence(wholes, parts, states, np.repeat(range(5), 5))
    assert z == pytest.approx(5 * 0.4 / (5 * 0.25 * 0.2) ** 0.5, rel=1e-3)


def test_what_one_document_alone_shows_is_no_evidence():
    # In each of five documents, another feature goes with the whole string.
    holds = np.tile([1, 0], 100)
    documents = np.repeat(range(5), 40)
    states = sparse.csr_matrix(np.eye(5)[documents] * holds[:, None])
    rows = sparse.csr_matrix([holds], dtype="f"), sparse.csr_matrix(np.ones((1, 200), "f"))
    assert evidence(*rows, states, assign_folds(documents))[0] == pytest.approx(0, abs=0.01)
    assert evidence(*rows, states, assign_folds(range(200)))[0] > 10


def test_fragments_phrases_and_numbers_are_no_candidates():
    rng = random.Random(0)
    texts = [
        f"{rng.choice('▲△')}{rng.choice('123')}{rng.choice('四五六')}{rng.choice('歩銀桂香')}"
        f"{rng.choice('をはにが')}{rng.randrange(10, 13)}{rng.choice('手回分秒')}"
        for _ in range(400)
    ]
    strings = Strings([*texts, *["、銀を、"] * 40], spacy_ws.load("ja"))
    names = set(map(strings.name, strings.candidates(sampled=())))
    assert {"1四", "3六"} <= names
    assert not names & {"六歩", "銀を", "は1", "は11", "11", "1", "1手", "を"}
    assert "銀を" in map(strings.name, strings.candidates((), keeps_phrases=True))


def test_a_term_may_have_a_common_word_inside():
    names, starts, ends = (
        ["青禾笔记", "蓝小算盘", "星驰快充"],
        "买用说换",
        ["很好", "不错", "。", "吗"],
    )
    records = [{"text": a + w + b, "kind": w[0]} for w in names for a in starts for b in ends]
    terms = spacy_ws.ground(records, "zh", function="whole", percent=100).terms
    assert {term.word for term in terms} == set(names)


@pytest.fixture(scope="module")
def shelves():
    rng = random.Random(0)
    records, gold = zip(*(listing(rng) for _ in range(1560)), strict=True)
    return records[60:], gold[:30], gold[30:60]


def test_whole_finds_terms_by_any_context_and_shows_its_control(shelves, write, caplog):
    rows, dev, test = shelves
    records = write("shelves.jsonl", "\n".join(map(json.dumps, rows)))
    with caplog.at_level(logging.INFO, "spacy_ws"):
        result = spacy_ws.ground(records, "ja", dev=dev, function="whole")
    assert {term.word for term in result.terms} >= {*SHELVED, *PRICED}
    assert spacy_ws.evaluate(result.segmenter, test, compare="ja")["comparison"]["difference"] > 0.1
    assert result.gain > result.shuffled_gain + 0.05
    assert f"{100 * result.shuffled_gain:+.2f} with the contexts shuffled" in caplog.text


def test_whole_may_find_nothing():
    records = [{"text": "の" + chr(0x5000 + k % 15), "kind": k % 2 == 0} for k in range(30)]
    result = spacy_ws.ground(records, toy_model("pointwise"), dev=[["猫", "の"]], function="whole")
    assert (result.terms, result.gain) == ([], 0)


def test_the_result_is_still_four_items(shelves):
    result = spacy_ws.ground(shelves[0][:100], toy_model("pointwise"))
    _, terms, function, percent = pickle.loads(pickle.dumps(result))
    assert (terms, function, percent, result.gain) == (result.terms, "sum", 10, None)


def test_shogi(data):
    pytest.importorskip("rsshogi", reason="needs the shogi extra")
    gold = [
        line.split() for line in (data / "shogi/segmented-dev.txt").read_text("utf-8").splitlines()
    ]
    records = [data / "shogi/records", data / "shogi/more-records"]
    result = spacy_ws.ground(records, "ja", dev=gold[::2], function="whole")
    assert result.gain > result.shuffled_gain + 0.007
    for test, least in ((gold[1::2], 0.03), (data / "ja/gsd-dev.conllu", -0.0005)):
        scores = spacy_ws.evaluate(result.segmenter, test, compare="ja")
        assert scores["comparison"]["difference"] >= least


def test_position_features():
    pytest.importorskip("rsshogi", reason="needs the shogi extra")
    features = position_features(Position("4k4/4+R4/9/9/9/9/9/9/4K4 w 2Pb 30", "5e5b+"))
    expected = {"k@51", "+R@52", "Px2", "bx1", "k@51&+R@52", "K@59&bx1", "k&+R:0,1"}
    assert expected | {"check=True", "moved=+R@5b", "promotion=True"} <= set(features)
    assert {"own=52", "take=52", "take=+R", "black=58", "near=43"} <= set(features)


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
    terms = (tmp_path / "m.terms.tsv").read_text("utf-8")
    settings = ["--paths.train", records, "--paths.dev", dev, "--paths.terms", tmp_path / "t.tsv"]
    spacy_train("shogi.cfg", tmp_path / "out", *settings)
    assert (tmp_path / "t.tsv").read_text("utf-8") == terms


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
