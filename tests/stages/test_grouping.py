"""The stage that joins fine words, and its training."""

import pickle
import random
from functools import cache
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import model_of
from spacy_ws.methods.classes import METHODS
from spacy_ws.stages.grouping import section as layout
from spacy_ws.stages.grouping.weights import Weights
from spacy_ws.text.characters import KIND_COUNT
from spacy_ws.text.units import to_units
from tests import toy
from tests.conftest import toy_model

WORDS = ["山", "川", "あい", "アイウ", "山川あ", "、"]


@cache
def fine_model():
    rng = random.Random(0)
    return spacy_ws.train("lm", [rng.choices(WORDS, k=8) for _ in range(100)], rules=False)


@cache
def random_weights(seed):
    rng = np.random.default_rng(seed)
    keys = sorted({"".join(rng.choice(WORDS, rng.integers(1, 5))) for _ in range(150)})
    rows = rng.integers(-99, 99, (len(keys), layout.ROW_SIZE))
    rows[:, layout.ORDER] = rng.choice([-1, 0, 1], len(keys), p=[0.05, 0.9, 0.05]) * (seed % 2)
    rows[:, layout.IS_COMMON] = rng.integers(0, 2, len(keys))
    rows[:, layout.CLASS] = rng.integers(0, 4, len(keys))
    shapes = rng.integers(-99, 99, layout.SHAPE_COUNT**2)
    return Weights(keys, rows, rng.integers(-99, 99, (4, 6)), shapes, {})


def plain_grouping(weights, words):
    rows, nothing = dict(zip(weights.keys, weights.rows, strict=True)), [0] * layout.ROW_SIZE
    scores = np.zeros(len(words) + 1)

    def runs_from(first, lane):
        ends = (end for end in range(first + 2, len(words) + 1) if "、" not in words[first:end])
        values = ((end, rows.get("".join(words[first:end]), nothing)[lane]) for end in ends)
        return [(end, value) for end, value in values if value]

    def add(first, end, roles):
        scores[first : end + 1] += [roles[0], *[roles[1]] * (end - first - 1), roles[2]]

    def band(word):
        is_rare = len(word) > 1 and not rows.get(word, nothing)[layout.IS_COMMON]
        return layout.RARE if is_rare else min(len(word) - 1, layout.LONG)

    on_path = 0
    for first in range(len(words)):
        runs = runs_from(first, layout.CLASS)
        for end, run_class in runs:
            add(first, end, weights.roles[run_class, :3])
        if first >= on_path and runs:
            on_path, run_class = runs[-1]
            add(first, on_path, weights.roles[run_class, 3:])
    for at, (left, right) in enumerate(pairwise(words), 1):
        kinds = to_units(left[-1] + right[0], False).kind.tolist()
        shape = [band(w) * KIND_COUNT + k for w, k in zip((left, right), kinds, strict=True)]
        scores[at] += weights.shapes[shape[0] * layout.SHAPE_COUNT + shape[1]]
        scores[at] += rows.get(left, nothing)[layout.BEFORE + band(right)]
        scores[at] += rows.get(right, nothing)[layout.AFTER + band(left)]

    first = 0
    while first < len(words):
        orders = runs_from(first, layout.ORDER)
        for end in (end for end, order in orders if order == layout.CUT_IT):
            scores[first + 1 : end] = 1
        end = max((end for end, order in orders if order == layout.JOIN_IT), default=first + 1)
        if end > first + 1:
            scores[first : end + 1] = [1, *[-1] * (end - first - 1), 1]
        first = end
    joined = words[:1]
    for at, (left, right) in enumerate(pairwise(words), 1):
        is_joined = scores[at] < 0 and "、" not in (left, right)
        joined[-1:] = [joined[-1] + right] if is_joined else [joined[-1], right]
    return joined


@given(st.integers(0, 9), st.lists(st.sampled_from(WORDS), max_size=25))
def test_stage_matches_plain_statement(seed, words):
    fine, weights, text = fine_model(), random_weights(seed), "".join(words)
    coarse = type(fine)(model_of(fine).with_sections(weights.pack()))
    assert coarse.segment(text) == plain_grouping(weights, fine.segment(text))


@pytest.mark.parametrize("name", ["ja", "zh"])
@given(text=st.text("図書館图书馆国際空港大学的は19年A-. 、😀\u0301"))
def test_coarse_words_are_whole_runs_of_fine_ones(name, text):
    fine, coarse = (toy_model(one).spans(text) for one in (name, f"{name}-coarse"))
    assert {start for start, _ in coarse} <= {start for start, _ in fine}
    assert "".join(text[a:b] for a, b in coarse) == "".join(text[a:b] for a, b in fine)


@pytest.mark.parametrize(
    ("name", "marked"),
    [
        ("zh", "我 在 图书+馆 扫 二维+码"),
        ("zh", "這+個 博物+館 很 有名"),
        ("ja", "図書+館 から 関西+国際+空港 へ 行く"),
    ],
)
def test_bundled_grains(name, marked):
    text = marked.replace(" ", "").replace("+", "")
    assert toy_model(f"{name}-coarse").segment(text) == marked.replace("+", "").split()
    assert toy_model(name).coarse().segment(text) == marked.replace("+", "").split()
    assert len(toy_model(name).segment(text)) > len(marked.split())


def test_the_grain_reaches_every_host_and_survives_saving(cli, tmp_path):
    coarse, text, words = toy_model("zh-coarse"), "去图书馆", ["去", "图书馆"]
    assert cli("segment", "-m", "zh-coarse", stdin=text).out.split() == words
    assert coarse.segment_arrow(pa.array([text])).to_pylist() == [words]
    assert pickle.loads(pickle.dumps(coarse)).segment(text) == words
    spacy_ws.blank("zh", "zh-coarse").to_disk(tmp_path / "nlp")
    assert [token.text for token in spacy.load(tmp_path / "nlp")(text)] == words
    assert (coarse.info()["coarse"], toy_model("zh").info()["coarse"]) == (True, False)


def test_user_words_and_hints_in_the_coarse_grain():
    coarse = toy_model("zh-coarse")
    assert coarse.with_words(["图书"]).segment("去图书馆") == ["去", "图书", "馆"]
    assert coarse.with_words(["图书"], force=False).segment("去图书馆") == ["去", "图书馆"]
    split = coarse.with_words([("图书", "馆")], force=False)
    assert split.segment("去图书馆") == ["去", "图书", "馆"]
    assert "云杉笔记" in coarse.with_words(["云杉笔记"], force=False).segment("打开云杉笔记吧")


def test_adapting_in_both_grains():
    fixes = [["我", "去", "图书", "馆"], ["他", "用", "云杉笔记本电脑", "工作"]]
    coarse = spacy_ws.train("pointwise", fixes, base="zh-coarse", dictionaries=[["晨光咖啡豆"]])
    assert [coarse.segment("".join(words)) for words in fixes] == fixes
    assert coarse.segment("买晨光咖啡豆去博物馆") == ["买", "晨光咖啡豆", "去", "博物馆"]
    fine = spacy_ws.train("pointwise", fixes[1:], base="zh")
    assert fine.segment("去博物馆") == ["去", "博物", "馆"]
    assert fine.coarse().segment("去博物馆") == ["去", "博物馆"]


@pytest.mark.parametrize("method", METHODS)
def test_a_word_list_groups_any_method(method):
    base, text = toy_model(method), "テレビとカメラが好き"
    run = "".join(base.segment(text)[:2])
    coarse = spacy_ws.train("grouping", base=base, dictionaries=[[run]])
    assert coarse.segment(text) == [run, *base.segment(text)[2:]]
    assert spacy_ws.from_bytes(coarse.to_bytes()).segment(text) == coarse.segment(text)
    assert coarse.info()["method"] == method


def test_a_compound_takes_the_tag_of_its_last_word():
    base = toy_model("lattice-projected")
    (first, _), (second, tag) = base.tag("猫と犬")[:2]
    coarse = spacy_ws.train("grouping", base=base, dictionaries=[[first + second]])
    assert coarse.tag("猫と犬")[0] == (first + second, tag)


def test_a_corpus_teaches_a_grouping(cli, write, tmp_path):
    def coarse_sentences(count, seed):
        lines = (" ".join(words).replace(" を", "を") for words in toy.sentences(count, seed))
        return "\n".join(lines)

    corpus, gold = write("a.txt", coarse_sentences(300, 0)), write("b.txt", coarse_sentences(99, 1))
    toy_model("pointwise").save(tmp_path / "fine.sws")
    cli("train", "grouping", corpus, "--base", tmp_path / "fine.sws", "-o", tmp_path / "out.sws")
    assert spacy_ws.evaluate(tmp_path / "fine.sws", gold)["f1"] < 0.95
    assert spacy_ws.evaluate(tmp_path / "out.sws", gold)["f1"] > 0.99


def test_what_cannot_make_a_grouping():
    base = toy_model("pointwise")
    with pytest.raises(spacy_ws.ModelError, match="has no grouping"):
        base.coarse()
    for corpus, options, cause in [
        (toy.sentences(9), {}, "needs a base model"),
        ((), {"base": base}, "needs a corpus or a word list"),
        (toy.sentences(9), {"base": base}, "joins none"),
        (toy.sentences(9), {"base": base, "rules": False}, "keeps the rules"),
    ]:
        with pytest.raises(spacy_ws.InputError, match=cause):
            spacy_ws.train("grouping", corpus, **options)
