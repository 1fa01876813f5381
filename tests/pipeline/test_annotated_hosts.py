"""Annotation through spaCy, Arrow and datasets."""

import pickle
from contextlib import nullcontext

import datasets
import pyarrow as pa
import pytest
import spacy
from hypothesis import given
from spacy.matcher import Matcher
from spacy.tokens import DocBin

import spacy_ws
import tokenizer_ext
from tests import toy
from tests.conftest import toy_model


def labels(doc):
    return [(t.text, t.pos_, t.tag_, t.lemma_, t.norm_, t.morph.get("Reading")) for t in doc]


@pytest.fixture(scope="module")
def nlp():
    return spacy_ws.blank("ja", annotate=True)


def test_matcher_patterns_on_pos_and_lemma(nlp):
    matcher = Matcher(nlp.vocab)
    matcher.add("RUNS", [[{"POS": "NOUN"}, {"POS": "ADP"}, {"LEMMA": "走る"}]])
    doc = nlp("猫は寝て、犬が走った。")
    assert [span.text for span in matcher(doc, as_spans=True)] == ["犬が走っ"]
    assert labels(nlp("いた\n。")) == [
        ("い", "VERB", "動詞-非自立可能", "いる", "居る", ["イ"]),
        ("た", "AUX", "助動詞", "た", "た", ["タ"]),
        ("\n", "SPACE", "空白", "\n", "\n", []),
        ("。", "PUNCT", "補助記号-句点", "。", "。", []),
    ]


@given(text=toy.storable_text)
def test_a_doc_has_the_labels_of_the_tokens(nlp, text):
    doc, tokens = nlp(text), nlp.tokenizer.segmenter.tokens(text)
    assert doc.text == text
    assert [row for row in labels(doc) if not row[0].isspace()] == [
        (t.text, t.pos, t.tag, t.lemma, t.norm, [t.reading] if t.reading else []) for t in tokens
    ]


def test_without_annotate_a_doc_is_bare():
    assert labels(spacy_ws.blank("ja")("走っ")) == [("走っ", "", "", "", "走っ", [])]


def test_it_survives_saving_and_memory_zones(tmp_path):
    mine = toy_model("tagger").with_words([{"word": "象", "lemma": "ぞう", "reading": "a=b|c,d"}])
    nlp, text = spacy_ws.blank("xx", mine, annotate=True), "象を見る"
    with nlp.memory_zone():
        expected = labels(nlp(text))
    assert expected[0] == ("象", "", "N", "ぞう", "ぞう", ["a_b_c_d"])
    nlp.to_disk(tmp_path)
    for copy in (nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert labels(copy(text)) == expected
    stored = DocBin().from_bytes(DocBin(docs=[nlp(text)]).to_bytes())
    assert labels(next(stored.get_docs(spacy.blank("xx").vocab))) == expected
    bare = spacy.load(tmp_path, config={"nlp.tokenizer.annotate": False})
    assert not bare(text).has_annotation("TAG")


def test_a_new_model_brings_its_own_labels(caplog):
    nlp = spacy_ws.blank("zh", annotate=True)
    assert labels(nlp("的書"))[-1] == ("書", "NOUN", "NOUN", "書", "书", ["shū"])
    nlp.tokenizer.segmenter = toy_model("lm")
    assert labels(nlp("猫")) == [("猫", "", "", "", "猫", [])]
    assert "no tags to annotate with" in caplog.text


TEXTS = ["猫を見る", None, ""]
COLUMNS = {
    "words": [["猫", "を", "見る"], None, []],
    "tag": [["N", "P", "V"], None, []],
    "reading": [[None, "ヲ", "ミル"], None, []],
}


def test_arrow_columns():
    model, strings = toy_model("tagger"), pa.chunked_array([TEXTS[:1], TEXTS[1:]])
    assert model.segment_arrow(strings, 2, fields="tag,reading").to_pydict() == COLUMNS
    assert model.segment_arrow(strings[:0], fields=["pos"]).to_pydict() == {"words": [], "pos": []}


@pytest.mark.parametrize("kind", ["table", "stream", "untyped stream"])
def test_dataset_columns(kind):
    data = datasets.Dataset.from_dict({"text": TEXTS})
    if kind == "stream":
        data = data.to_iterable_dataset()
    elif kind == "untyped stream":
        data = datasets.IterableDataset.from_generator(lambda: ({"text": text} for text in TEXTS))
    rows = list(tokenizer_ext.segment_dataset(data, toy_model("tagger"), fields=["tag", "reading"]))
    assert {name: [row[name] for row in rows] for name in rows[0]} == {"text": TEXTS, **COLUMNS}


def test_a_field_never_overwrites_a_column():
    data = datasets.Dataset.from_dict({"text": ["猫"], "tag": ["pets"]})
    with pytest.raises(spacy_ws.InputError, match="column 'tag' exists"):
        tokenizer_ext.segment_dataset(data, toy_model("tagger"), fields=["tag"])


def test_a_tag_outlives_a_zone_whose_text_had_it_as_a_word():
    nlp = spacy_ws.blank("xx", annotate=True)
    with nlp.memory_zone():
        nlp("这一页是空白的，Reading 很好。")
        nlp("猫が好きだ。")
    for zone in (nlp.memory_zone(), nullcontext(), nlp.memory_zone()):
        with zone:
            doc = nlp("猫が\n好きだ。")
            assert (doc[2].tag_, doc[0].morph.to_dict()) == ("空白", {"Reading": "ネコ"})
            assert {"空白", "Reading"} <= set(nlp.vocab.strings)


def test_readings_end_with_their_zone():
    nlp = spacy_ws.blank("ja", annotate=True)
    before, text = nlp("犬が走った"), "象が川で泳いだ"
    with nlp.memory_zone():
        nlp(text)
    strings = set(nlp.vocab.strings)
    assert not [one for one in strings if "ゾウ" in one or "オヨイ" in one]
    with nlp.memory_zone():
        assert before[2].morph.get("Reading") == ["ハシッ"]
        expected, stored = labels(nlp(text)), DocBin(docs=[nlp(text)]).to_bytes()
    assert set(nlp.vocab.strings) == strings
    # Nothing of the zone is left half there, for other code to trip over.
    before[0].set_morph("Reading=ゾウ")
    assert before[0].morph.get("Reading") == ["ゾウ"]
    assert labels(next(DocBin().from_bytes(stored).get_docs(nlp.vocab))) == expected
    assert labels(nlp(text)) == expected
