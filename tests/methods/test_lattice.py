import json
import random
from functools import cache
from itertools import accumulate, pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.methods.lattice.section import LatticeSection
from spacy_ws.methods.lattice.segmenter import LatticeSegmenter
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.text.characters import HAN, KIND_COUNT
from spacy_ws.text.units import to_units
from tests import toy
from tests.conftest import toy_model
from tests.methods.test_lm import segmentations
from tests.pipeline.test_spacy_training import tagged


def rows(corpus, tag=toy.tag):
    return [{"words": words, "tags": list(map(tag, words))} for words in corpus]


@cache
def noisy_model():
    """Random labels make every weight matter. Nothing is pruned, and the beam drops no path."""
    rng = random.Random(0)
    words = ["山", "川", "山川", "川山", "と", "と山", "山とと"]
    corpus = [
        [*rng.choices(words, k=4), rng.choice("山川") * 2 + chr(0x5000 + k)] for k in range(150)
    ]
    model = model_of(spacy_ws.train("lattice", rows(corpus, lambda w: rng.choice(["A-x", "A-y"]))))
    unpruned = model.get(LatticeSection).replace(sure_score=30000)
    segmenter = LatticeSegmenter(model.with_sections(unpruned))
    engine_of(segmenter).kernel.beam_width = 1000
    return segmenter


@cache
def plain_parts():
    model = model_of(noisy_model())
    section = model.get(LatticeSection)
    slots = np.array(section.weights).reshape(-1, 3)
    keys = (slots[:, 1].astype(np.uint64) << 32 | slots[:, 0]).tolist()
    weights = dict(zip(keys, slots[:, 2].copy().view(np.float32).tolist(), strict=True))
    return section, weights, model.get(PointwiseSection).open(), engine_of(noisy_model()).kernel


def plain_score(text, words, tags):
    """The sum of a path's feature weights, by the templates of _features.pyx."""
    section, weights, pointwise, kernel = plain_parts()
    views = np.reshape(section.views, (-1, section.view_count)).tolist()
    boundaries = [0, *memoryview(pointwise.scores(text)).cast("h")[1:]]

    features, at, total = [], 0, 0.0
    ids = [kernel.trie.get(word) for word in words]
    for word, number, tag in zip(words, ids, tags, strict=True):
        kinds = to_units(word, rules=False).kind.tolist()
        mask, size, known = sum(1 << kind for kind in set(kinds)), len(word), int(number > 0)
        features += [(4, mask, size << 2 | known), (14, 0, min(size, 4) << 2 | known)]
        features += [(13, kinds[0], int(np.clip(boundaries[at] / 128 + 8, 0, 15)))]
        features += [
            (15, 0, tag << 1 | known),
            (1, number, 0) if known else (16, size << 16 | mask, tag),
        ]
        for level, view in enumerate(views[tag]):
            features += [(2, level, view), (3, number, level << 16 | view)]
        features += [(17, ord(word[0]), tag), (18, ord(word[-1]), tag)] * (size > 1)
        total += section.boundary_weight * boundaries[at]
        at += size
    for (a, left), (b, right) in pairwise([(0, 0), *zip(ids, tags, strict=True), (0, 0)]):
        features += [(6, k << 16 | views[left][k], views[right][k]) for k in range(len(views[0]))]
        features += [(5, a, b), (19, a, views[right][0]), (20, b, views[left][0])]
    return total + sum(weights.get(t << 56 | a << 32 | b, 0) for t, a, b in features)


@given(st.text("山川と海", min_size=1, max_size=8))
def test_a_paths_score_is_the_sum_of_its_features(text):
    section, _, _, kernel = plain_parts()
    words, names = zip(*noisy_model().tag(text), strict=True)
    assert list(words) == noisy_model().segment(text)
    tags = list(map(section.tag_names.index, names))
    assert kernel.best_score(text) == pytest.approx(plain_score(text, words, tags), abs=0.01)


@pytest.mark.parametrize("seed", range(25))
def test_search_matches_exhaustive_search(seed):
    section, _, pointwise, kernel = plain_parts()
    text = "".join(random.Random(seed).choices("山川海", k=2 + seed % 5))
    is_cut = [score > 0 for score in memoryview(pointwise.scores(text)).cast("h")]
    ends = section.words[::2]

    def tags_of(word, end):
        """None where it is no candidate."""
        is_near = sum(is_cut[end - len(word) + 1 : end]) <= 1
        if not (kernel.trie.get(word) or len(word) < 4 or end == len(text) or is_near):
            return []
        number = kernel.trie.get(word) or 1 + HAN * KIND_COUNT + HAN
        return section.tags[ends[number - 1] : ends[number]].tolist()

    best = max(
        plain_score(text, words, tags)
        for words in segmentations(text)
        for tags in product(*map(tags_of, words, accumulate(map(len, words))))
    )
    assert kernel.best_score(text) == pytest.approx(best, abs=0.01)


def test_tags_reach_python_spacy_and_the_command_line(cli, write, tmp_path):
    corpora = [write("a.pos", tagged(toy.sentences(200))), write("b.txt", "象 が 行く\n" * 3)]
    cli("train", "lattice", *corpora, "-o", tmp_path / "m.sws")
    expected = [("猫", "N"), ("が", "P"), ("好き", "V"), ("。", "S")]
    assert spacy_ws.load(tmp_path / "m.sws").tag("猫が 好き。") == expected
    doc = spacy_ws.blank("ja", tmp_path / "m.sws")(" 猫が\t好き。")
    assert [(token.text, token.tag_) for token in doc if not token.is_space] == expected
    arguments = ["segment", "-m", tmp_path / "m.sws", "--format"]
    assert json.loads(cli(*arguments, "jsonl", stdin="猫が好き。").out)["tags"] == list("NPVS")
    assert "1\t猫\t_\t_\tN\t" in cli(*arguments, "conllu", stdin="猫が好き。").out


def test_without_tags():
    assert spacy_ws.evaluate(toy_model("lattice"), toy.sentences(100, seed=1))["f1"] > 0.99
    with pytest.raises(spacy_ws.InputError, match="without tags"):
        spacy_ws.train("lattice", rows(toy.sentences(50)), tags=False).tag("猫")
    assert not spacy_ws.blank("ja", toy_model("lattice"))("猫が好き").has_annotation("TAG")


def test_gsd(data):
    lists = [data / "ja/unidic.tsv"]
    segmenter = spacy_ws.train("lattice", data / "ja/gsd-train.conllu", dictionaries=lists)
    assert spacy_ws.evaluate(segmenter, data / "ja/gsd-test.conllu")["f1"] >= 0.988
