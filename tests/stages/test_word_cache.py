"""Whether a word is cached or not, every output is the same."""

import gc
import pickle
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws import Token
from spacy_ws.engine.fields import FIELDS
from spacy_ws.engine.segmenter import labelling_engine, model_of
from spacy_ws.stages.tagger import _cache
from tests import toy
from tests.conftest import toy_model

WORDS = [
    *toy.PIECES,
    *"行っ た 方 何 人 3 本 すごーい すごい ガイド ｶﾞｲﾄﾞ ＡＢ AB ！ ! 圖書 图书 银行 行 กิน".split(),
    *["アイウエオカキク", "アイウエオカキクケ", "アイウエオカキクコ", "𠮷田", "𠮟田", "\uffff田"],
]
texts = st.lists(st.sampled_from(WORDS), max_size=12).map("".join)
MODELS = ["ja", "ja-coarse", "zh", "zh-coarse", "tagger", "with labels"]


def with_cache(name, size=1 << 22):
    """A segmenter of its own, and its cache."""
    base, made = toy_model("ja" if name == "with labels" else name), []
    labelled = [{"word": "猫", "lemma": "ねこ"}, {"word": "犬", "reading": "ケン"}]
    model = base.with_words(labelled) if name == "with labels" else type(base)(model_of(base))

    def make(real, *arguments):
        made.append(real(*arguments, size))
        return made[0]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_cache, "WordCache", partial(make, _cache.WordCache))
        labelling_engine(model)
    return model, made[0]


shared = cache(with_cache)


@pytest.mark.parametrize("name", MODELS)
@given(text=texts)
def test_tokens_and_terms(name, text):
    (model, words), (plain, none) = shared(name), shared(name, 0)
    for _ in range(3):
        assert model.tokens(text + "\n猫") == plain.tokens(text + "\n猫")
        assert model.terms(text, mode="index") == plain.terms(text, mode="index")
    assert words.word_count > none.word_count == 0


@cache
def pipeline(name, size):
    nlp = spacy_ws.blank("ja", annotate=True)
    nlp.tokenizer = type(nlp.tokenizer)(nlp.vocab, shared(name, size)[0], annotate=True)
    return nlp


def labels_of(doc):
    return [(t.text, t.pos_, t.tag_, t.lemma_, t.norm_, str(t.morph)) for t in doc]


@pytest.mark.parametrize("name", ["ja", "zh", "with labels"])
@given(text=texts.map(lambda text: text.encode(errors="replace").decode()))
def test_docs(name, text):
    nlp, expected = pipeline(name, 1 << 22), labels_of(pipeline(name, 0)(text))
    with nlp.memory_zone():
        assert [labels_of(nlp(text)) for _ in range(3)] == [expected] * 3
    assert [labels_of(nlp(text)) for _ in range(2)] == [expected] * 2


def test_a_token_keeps_its_norm_when_its_lexeme_has_another():
    nlp = spacy_ws.blank("ja", annotate=True)
    assert [nlp("猫")[0].norm_ for _ in range(3)] == ["猫"] * 3
    nlp.vocab["猫"].norm_ = "犬"
    assert nlp("猫")[0].norm_ == "猫"


def many_texts(count):
    chance = random.Random(0)
    words = [chr(0x4E00 + k) + chr(0x4E00 + k * 7 % 500) for k in range(1500)] + WORDS[-28:-1]
    return [" ".join(chance.choices(words, k=20)) for _ in range(count)]


@pytest.mark.parametrize("size", [5000, 1 << 22])
def test_threads_fill_one_cache(size):
    (model, words), rows = with_cache("ja", size), pa.array(many_texts(1000))
    expected = shared("ja", 0)[0].segment_arrow(rows, fields=FIELDS)
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(partial(model.segment_arrow, fields=FIELDS), [rows] * 4)
        assert list(results) == [expected] * 4
    assert size / 1000 > words.word_count / 6 > 0


def test_a_word_is_kept_at_its_second_sight_and_its_strings_go_with_the_model():
    model, words = with_cache("tagger")
    assert (len(model.tokens("図書館")), words.word_count) == (1, 0)
    tokens = [model.tokens("図書館")[0] for _ in range(2)]
    assert words.word_count == 1
    text = tokens.pop().text
    before = sys.getrefcount(text)
    del model, words
    gc.collect()
    assert sys.getrefcount(text) == before - 3  # as its text, lemma and norm


def test_a_token_is_still_a_named_tuple(ja):
    (token,) = ja.tokens("猫")
    assert [getattr(token, name) for name in Token._fields] == list(token)
    assert {*ja.tokens("猫"), token, tuple(token)} == {token}
    assert token._replace(tag="x").tag == "x"
    assert pickle.loads(pickle.dumps(token, 0)).reading == token._asdict()["reading"] == "ネコ"
    with pytest.raises(AttributeError):
        token.text = "犬"


@pytest.mark.parametrize("items", [(), ("a", 0, 1)])
def test_a_token_that_lacks_items_raises(ja, items):
    ja.tokens("猫")
    with pytest.raises(IndexError):
        _ = tuple.__new__(Token, items).reading
