"""What every segmenter promises, checked for every method."""

import copy
import inspect
import pickle
import subprocess
import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.plan import Engine, Kernel, Plan
from spacy_ws.methods.classes import METHODS
from tests import toy
from tests.conftest import toy_model

TO_FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


@given(text=toy.awkward_text)
def test_words_cover_all_but_whitespace(any_model, text):
    words, spans = any_model.segment(text), any_model.spans(text)
    assert words == [text[start:end] for start, end in spans]
    assert all(words)
    assert "".join(words) == "".join(text.split())


@given(text=toy.awkward_text)
def test_no_boundary_inside_a_grapheme_cluster(any_model, text):
    allowed = {len(text)}
    for chunk in regex.finditer(r"[^\s\x1c-\x1f]+", text):
        allowed.update(chunk.start() + m.start() for m in regex.finditer(r"\X", chunk[0]))
    assert {start for start, _ in any_model.spans(text)} <= allowed


@given(pieces=st.lists(st.sampled_from([*toy.NOUNS, *"AbZ019.,@/%と", "http://"]), max_size=12))
def test_width_does_not_matter(any_model, pieces):
    text = "".join(pieces)
    for other in (
        text.translate(TO_FULL_WIDTH),
        text.replace("ガイド", "ｶﾞｲﾄﾞ"),
        unicodedata.normalize("NFD", text),
    ):
        assert [unicodedata.normalize("NFKC", w) for w in any_model.segment(other)] == (
            any_model.segment(text)
        )


@pytest.mark.parametrize(
    "address",
    ["https://example.com/a?b=1&c=2#d", "www.example.org", "first.last+tag@mail.example.co.jp"],
)
def test_addresses_are_words(any_model, address):
    assert address in any_model.segment(f"学校は{address}から行く")


@pytest.mark.parametrize("piece", ["あ", "ア", "1", "\u0301", "a.", "a@", "http://a(", "猫 ", "🇸"])
def test_long_runs(any_model, piece):
    text = piece * 20_000
    assert "".join(any_model.segment(text)) == "".join(text.split())


def test_batches_threads_and_copies_agree(any_model):
    texts = ["".join(words) for words in toy.sentences(1500, seed=1)] + ["", " ", "猫と犬" * 500]
    expected = list(map(any_model.segment, texts))
    assert any_model.segment_batch(iter(texts)) == expected
    assert any_model.segment_batch(texts, n_threads=2) == expected
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(any_model.segment, texts)) == expected
    assert pickle.loads(pickle.dumps(any_model)).segment_batch(texts) == expected
    assert copy.deepcopy(any_model).segment_batch(texts) == expected


def test_user_words_win_and_are_saved(any_model, tmp_path):
    custom = any_model.with_words(["猫が 学", ("図", "書館")])
    custom.save(tmp_path / "m.sws")
    for segmenter in (custom, spacy_ws.load(tmp_path / "m.sws")):
        assert {"猫が 学", "図", "書館"} <= set(segmenter.segment("猫が 学校と図書館"))
    assert "猫が 学" not in any_model.segment("猫が 学校")


@pytest.mark.parametrize("method", METHODS)
def test_training_is_repeatable(method):
    first, second = (spacy_ws.train(method, toy.sentences(400)) for _ in range(2))
    assert first.to_bytes() == second.to_bytes()


@pytest.mark.parametrize("method", METHODS)
def test_training_needs_text_and_known_options(method):
    with pytest.raises(spacy_ws.InputError, match="no sentences"):
        spacy_ws.train(method, [])
    with pytest.raises(spacy_ws.InputError, match="no option 'depth'"):
        spacy_ws.train(method, toy.sentences(5), depth=3)


def test_shared_strings_are_never_mixed_up():
    whole = Engine(Plan(Kernel()))  # which cuts only at spaces
    letters = ["\0", "a", "é", "\u0100", "猫", "\ud800", "\uffff"]
    words = ["".join(word) for size in range(1, 6) for word in product(letters, repeat=size)]
    for _ in range(2):
        assert whole.segment(" ".join(words)) == words
    assert all(whole.segment(f"猫 {word}") == ["猫", word] for word in words[:500])


def test_wrong_types_are_named(ja):
    with pytest.raises(TypeError, match="got bytes"):
        ja.segment(b"abc")
    with pytest.raises(TypeError, match="got NoneType"):
        ja.segment_batch(["猫", None])
    with pytest.raises(TypeError, match="one str"):
        ja.segment_batch("猫と犬")


def test_segmenting_imports_nothing_heavy(any_model, tmp_path):
    any_model.save(tmp_path / "m.sws")
    script = "import sys, spacy_ws; spacy_ws.load(sys.argv[1]).segment('猫'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, tmp_path / "m.sws"], text=True)
    assert not {"spacy", "sklearn", "datasets", "transformers", "numpy"} & set(modules.split())


@pytest.mark.parametrize(
    "option",
    [
        {"seed": -1},
        {"prune": "0.1"},
        {"rules": "false"},
        {"language": "jp"},
        {"c": 0},
        {"classifier": 1},
    ],
)
def test_bad_option_values_are_named(option):
    with pytest.raises(spacy_ws.InputError, match=f"{next(iter(option))} must be"):
        spacy_ws.train("pointwise", toy.sentences(5), **option)


@pytest.mark.parametrize(
    ("name", "method"), [("probabilities", "pointwise"), ("nbest", "lm"), ("sample", "lm")]
)
def test_what_only_some_methods_have_is_declared_for_all(name, method):
    declared, own = getattr(spacy_ws.Segmenter, name), getattr(type(toy_model(method)), name)
    assert inspect.signature(declared) == inspect.signature(own)
    assert inspect.getdoc(own) and own is not declared
    with pytest.raises(AttributeError, match=f"only {method} models have"):
        getattr(toy_model("nvbe"), name)
