"""Entities: the chain and its learner against plain statements, users' kinds, and the hosts."""

import csv
import json
import pickle
import random
from itertools import pairwise, product

import datasets
import numpy as np
import pyarrow as pa
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from pyarrow import parquet

import spacy_ws
import tokenizer_ext
from benchmarks.entities import entity_f1
from model_build.marked import named
from spacy_ws.engine.segmenter import labelling_engine, model_of, with_sections
from spacy_ws.engine.token import KINDS
from spacy_ws.stages.entities._features import CELL_COUNT
from spacy_ws.stages.entities._learner import ChainLearner
from spacy_ws.stages.entities.fitting import (
    LABEL_COUNT,
    LANES,
    Named,
    Settings,
    examples_of,
    fit,
    listed_slots,
)
from spacy_ws.stages.entities.section import EntitiesSection
from spacy_ws.storage.prints import Prints, digest_of, print_slots
from tests.conftest import toy_model

LABELS = ["O", *(f"{place}-{kind}" for kind in KINDS for place in "BIES")]
ZH = "李明在北京大学见到了来自德国的朋友。"
JA = "山田太郎は京都でトヨタ自動車の社員に会った。"


def shown(segmenter, text):
    found = segmenter.entities(text)
    assert all(one.text == text[one.start : one.end] for one in found)
    return " ".join(f"{one.text}/{one.kind}" for one in found)


def paths(count):
    """Each well-formed sequence of labels, between two that are outside."""

    def may_follow(before, label):
        return (
            label[0] in "IE" and before[2:] == label[2:]
            if before[0] in "BI"
            else label[0] not in "IE"
        )

    for path in product(range(LABEL_COUNT), repeat=count):
        if all(may_follow(LABELS[a], LABELS[b]) for a, b in pairwise([0, *path, 0])):
            yield path


def score_of(path, of_words, transitions):
    steps = sum(transitions[a, b] for a, b in pairwise([0, *path, 0]))
    return steps + sum(of_words[at, label] for at, label in enumerate(path))


@given(st.integers(0, 999), st.lists(st.sampled_from(["猫", "山", "Ab"]), min_size=1, max_size=3))
def test_the_finder_takes_the_best_labels(seed, words):
    rng, text, listed = (
        np.random.default_rng(seed),
        " ".join(words),
        listed_slots([["猫山"], ["山"]]),
    )
    weights, transitions = (rng.integers(-127, 128, (n, LANES), np.int8) for n in (64, LABEL_COUNT))
    section = EntitiesSection(weights=weights, transitions=transitions, listed=listed)
    model = with_sections(toy_model("ja"), section)
    cells = examples_of(model, [Named(text, {})], listed).cells.reshape(-1, CELL_COUNT)
    of_words, spans = weights.astype(int)[cells % 64].sum(axis=1), model.spans(text)
    labels = ["O"] * len(spans)
    for _, kind, start, end in model.entities(text):
        own = [at for at, span in enumerate(spans) if start <= span[0] < end]
        places = "S" if len(own) == 1 else "B" + "I" * (len(own) - 2) + "E"
        labels[own[0] : own[-1] + 1] = [f"{place}-{kind}" for place in places]
    scores = {path: score_of(path, of_words, transitions.astype(int)) for path in paths(len(spans))}
    assert scores[tuple(map(LABELS.index, labels))] == max(scores.values())


@given(st.integers(0, 999), st.integers(1, 3))
def test_the_learner_follows_the_slope_of_the_likelihood(seed, count):
    rng, every = np.random.default_rng(seed), list(paths(count))
    cells = rng.permutation(np.arange(1, 1 + count * CELL_COUNT, dtype=np.uint32))
    before = rng.normal(0, 0.1, (len(cells) + 1 + LABEL_COUNT, LANES)).astype(np.float32)
    some = rng.choice(len(every), 2)
    allowed = np.bitwise_or.reduce([[1 << label for label in every[k]] for k in some])
    of_words = before[cells.reshape(count, -1)].sum(axis=1, dtype=float)
    odds = np.exp([score_of(path, of_words, before[-LABEL_COUNT:]) for path in every])
    is_right = [all(allowed[at] >> label & 1 for at, label in enumerate(path)) for path in every]
    slopes = np.zeros(before.shape)
    for path, share in zip(
        every, odds * is_right / (odds @ is_right) - odds / odds.sum(), strict=True
    ):
        for at, label in enumerate(path):
            slopes[cells.reshape(count, -1)[at], label] += share
        for a, b in pairwise([0, *path, 0]):
            slopes[len(cells) + 1 + a, b] += share

    after, squares = before.copy(), np.ones_like(before)
    learner = ChainLearner(after.ravel(), squares.ravel(), cells, allowed.astype(np.uint16))
    learner.go_through(np.int32([0]), np.int32([count]), np.float32([1]), 0.5, 0)
    assert after - before == pytest.approx(0.5 * slopes / np.sqrt(1 + slopes**2), abs=1e-3)


def test_it_learns_from_marked_text():
    rng, places = random.Random(0), ["青山", "白川村", "黒岩", "赤羽町"]
    texts = [
        Named(f"猫は{place}に行く。犬は寝る。", {(2, 2 + len(place)): "LOC"})
        for place in rng.choices(places, k=50)
    ]
    listed = listed_slots([places])
    section = fit(examples_of(toy_model("ja"), texts, listed), listed, Settings(rows=1 << 12))
    assert shown(with_sections(toy_model("ja"), section), "犬は白川村に行く。") == "白川村/LOC"


@given(st.dictionaries(st.text("ab猫𠮷", min_size=1), st.integers(1, 255), max_size=40))
def test_a_table_of_fingerprints(values):
    table = Prints(print_slots({digest_of(key): value for key, value in values.items()}))
    assert {key: table.get(key) for key in values} == values
    assert not any(table.get(key + "c") for key in values)


@pytest.mark.parametrize("name", ["zh", "zh-coarse", "zh-precise", "auto"])
def test_chinese(name):
    assert shown(toy_model(name), ZH) == "李明/PER 北京大学/ORG 德国/LOC"
    assert shown(toy_model(name), "李明在北京大學見到了朋友。") == "李明/PER 北京大學/ORG"


@pytest.mark.parametrize("name", ["ja", "ja-coarse", "auto-coarse"])
def test_japanese(name):
    assert shown(toy_model(name), JA) == "山田太郎/PER 京都/LOC トヨタ自動車/ORG"


def test_other_languages():
    auto = toy_model("auto")
    assert shown(auto, f"{JA}ฉันไปกรุงเทพ {ZH}") == f"{shown(auto, JA)} {shown(auto, ZH)}"
    assert auto.entities("") == auto.entities(" \n") == []
    with pytest.raises(spacy_ws.InputError, match="finds no entities"):
        toy_model("th").entities("กรุงเทพ")


@pytest.mark.parametrize("between", ["", "\n", "、"])
def test_a_long_text_is_read_in_stretches_with_the_same_result(between):
    model, text = spacy_ws.load("zh"), between.join([ZH[: -1 if between else None]] * 60)
    at_once = model.entities(text)
    labelling_engine(model).stretch_size = 70
    assert model.entities(text) == at_once
    assert len(at_once) >= 120


@pytest.mark.parametrize("force", [True, False])
@pytest.mark.parametrize("name", ["zh", "zh-coarse", "auto"])
def test_a_user_names_kinds(name, force):
    words = [
        {"word": "青禾笔记", "tag": "nt"},
        {"word": "小满", "tag": "nr"},
        {"word": ("云溪", "小筑"), "tag": "ns"},
        {"word": "Star Pay", "kind": "ORG"},
        {"word": "北京", "kind": "PER"},
        {"word": "上海", "kind": "NONE"},
    ]
    model = toy_model(name).with_words(words[:3], force).with_words(words[3:], force)
    text = "小满在云溪小筑说，青禾笔记和Star Pay都来自上海，北京也同意。"
    assert shown(model, text) == "小满/PER 云溪小筑/LOC 青禾笔记/ORG Star Pay/ORG 北京/PER"


def test_a_kind_leaves_a_longer_name_alone():
    for word in ({"word": "北京", "tag": "ns"}, {"word": "北京", "kind": "NONE"}):
        assert "北京大学/ORG" in shown(toy_model("zh").with_words([word], force=False), ZH)


def test_a_kind_holds_for_a_drawn_out_word_and_before_a_tsheg():
    model = toy_model("ja").with_words([{"word": "すごーーい", "kind": "ORG"}])
    assert len(model.entities("すごーーい、" * 7000)) == 7000
    model = toy_model("bo").with_words([{"word": "བཀྲ་ཤིས", "kind": "PER"}])
    assert shown(model, "བཀྲ་ཤིས་ཡོང་སོང་།") == "བཀྲ་ཤིས་/PER"


def test_no_name_holds_a_tab_or_is_a_sign():
    found = toy_model("auto").entities("佐藤\t鈴木\t高橋が来た。“(.」的 \ud800")
    assert found
    assert all(one.text.isalpha() for one in found)


def test_kinds_are_saved_and_serve_any_model(write):
    path = write("jieba.txt", "青禾笔记 10 nt\n")
    model = toy_model("lm").with_words(spacy_ws.load_words(path))
    assert shown(pickle.loads(pickle.dumps(model)), "猫と青禾笔记。") == "青禾笔记/ORG"
    changed = model.with_words([{"word": "青禾笔记", "kind": "LOC"}])
    assert shown(changed, "猫と青禾笔记。") == "青禾笔记/LOC"
    with pytest.raises(spacy_ws.InputError, match="choose from NONE, PER"):
        model.with_words([{"word": "猫", "kind": "CAT"}])


def test_an_adapted_model_keeps_its_finder():
    adapted = spacy_ws.train("pointwise", [["猫", "很", "乖"]], base="zh")
    assert shown(adapted, ZH) == shown(toy_model("zh"), ZH)


def test_a_damaged_section():
    section = model_of(toy_model("zh")).get(EntitiesSection)
    for change in ({"weights": section.weights[:48]}, {"transitions": section.transitions[1:]}):
        with pytest.raises(spacy_ws.ModelError, match="wrong size"):
            with_sections(toy_model("zh"), section.replace(**change)).entities(ZH)


TEXTS = [f"😀{ZH}", None, "", f"é {JA}{ZH}", "สวัสดี"]


def rows(texts=TEXTS):
    find = toy_model("auto").entities
    return [None if text is None else [one._asdict() for one in find(text)] for text in texts]


def test_arrow_and_datasets():
    table = toy_model("auto").segment_arrow(pa.array(TEXTS * 1500)[1:], 2, entities=True)
    assert table["entities"].to_pylist() == (rows() * 1500)[1:]
    dataset = datasets.Dataset.from_dict({"text": TEXTS})
    untyped = datasets.IterableDataset.from_generator(dataset.to_list().__iter__)
    for given_ in (dataset, dataset.to_iterable_dataset(), untyped):
        result = tokenizer_ext.segment_dataset(given_, "auto", entities=True)
        assert [row["entities"] for row in result] == rows()


def test_spacy(tmp_path):
    spacy_ws.blank("zh", annotate=True, sentences=True, entities=True).to_disk(tmp_path)
    nlp, text = spacy.load(tmp_path), f"  {ZH} \n{ZH}"
    for copied in (nlp, pickle.loads(pickle.dumps(nlp))):
        doc = copied(text)
        found = [(one.text, one.label_, one.start_char, one.end_char) for one in doc.ents]
        assert found == toy_model("zh").entities(text)
        assert len(list(doc.sents)) == 2
    assert nlp.evaluate([spacy.training.Example(nlp.make_doc(text), doc)])["ents_f"] == 1
    assert not spacy_ws.blank("zh")(ZH).has_annotation("ENT_IOB")
    with pytest.raises(spacy_ws.InputError, match="finds no entities"):
        spacy_ws.blank("th", entities=True)


def test_an_entity_in_a_doc_takes_whole_tokens():
    model = toy_model("zh").with_words([{"word": "图书", "kind": "ORG"}], force=False)
    coarse = spacy_ws.train("grouping", dictionaries=[["图书馆"]], base=model).coarse()
    assert shown(coarse, "我去图书馆").startswith("图书/ORG")
    assert [one.text for one in spacy_ws.blank("zh", coarse, entities=True)("我去图书馆").ents] == [
        "图书馆"
    ]


def test_the_command(cli, write, tmp_path):
    def output(*options):
        return cli("segment", "-m", "zh", "--entities", *options, stdin=f"{ZH}他走了。\n")[1]

    assert output().rstrip("\n").split("\t")[1:] == ["PER 李明", "ORG 北京大学", "LOC 德国"]
    assert [line.count("\t") for line in output("--sentences").splitlines()] == [3, 0]
    assert json.loads(output("--format", "jsonl"))["entities"] == rows([ZH])[0]
    labels = [
        line.split("NER=")[1][:5]
        for line in output("--format", "conllu").splitlines()
        if "NER=" in line
    ]
    assert [label for label in labels if label[0] == "B"] == ["B-PER", "B-ORG", "B-LOC"]
    path = write("in.jsonl", "\n".join(json.dumps({"text": text}) for text in TEXTS))
    for kind in ("parquet", "csv"):
        cli(
            "segment",
            path,
            "--column",
            "text",
            "--entities",
            "--format",
            kind,
            "-o",
            tmp_path / f"out.{kind}",
        )
    assert parquet.read_table(tmp_path / "out.parquet")["entities"].to_pylist() == rows()
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        assert next(csv.DictReader(file))["entities"] == "PER 李明\nORG 北京大学\nLOC 德国"
    assert "finds no entities" in cli("segment", "-m", "th", "--entities")[2]


@pytest.mark.parametrize(
    ("language", "name", "least"),
    [
        ("ja", "gsd", 75),
        ("ja", "stockmark", 79),
        ("ja", "wac", 82),
        ("zh", "msra", 75),
        ("zh", "aishell", 78),
    ],
)
def test_accuracy(data, language, name, least):
    gold = named(data / f"{language}/names/{name}-dev.tsv.xz")
    assert entity_f1(toy_model(language).entities, gold) >= least
