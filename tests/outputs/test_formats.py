"""The compiled writers give what plain Python gives."""

import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.columns import Columns
from spacy_ws.engine.fields import FIELDS, MODES
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.outputs.formats._json_lines import json_arrays
from spacy_ws.outputs.formats._spaced import spaced_cells
from spacy_ws.outputs.formats.columns import ColumnReader
from spacy_ws.outputs.formats.conllu import ConlluWriter
from spacy_ws.outputs.formats.json_lines import JsonLinesWriter
from spacy_ws.outputs.formats.spaced import SpacedWriter
from spacy_ws.support.json_text import to_json
from tests.conftest import toy_model
from tests.outputs import plain_formats

SPACES = [chr(code) for code in range(sys.maxunicode + 1) if chr(code).isspace()]
PARTS = [
    *"山田さんは 東京へ 走った 。 「 」 いやほん 他在北京".split(),
    *"แมว ဒေါ်ခင်သီတာ Wi-Fi 1,500 ㎏ 𠮷 か\u3099".split(),
    *'"\\|_\0\b\x7f\x9f\u200b\u0301\ud83d…한',
    *["New York", "odd", "ア" * 40],
]
TEXTS = st.lists(st.sampled_from(PARTS) | st.sampled_from(SPACES), max_size=8).map("".join)
ROWS = st.lists(TEXTS, max_size=5)
SOME_FIELDS = st.lists(st.sampled_from(FIELDS), unique=True).map(tuple)
MODELS = pytest.mark.parametrize("name", ["own words", "auto", "lattice"])


@cache
def model(name):
    odd = {"word": "odd", "lemma": 'a "b"\u3000c', "tag": "x y", "norm": "p|q\\", "reading": "r  s"}
    return toy_model("ja").with_words(["New York", odd]) if name == "own words" else toy_model(name)


def written(writer, texts):
    return writer.write(7, Rows.of(texts)).decode(errors="surrogatepass")


@MODELS
@given(ROWS, SOME_FIELDS, st.booleans(), st.booleans())
def test_conllu(name, texts, fields, sentences, entities):
    wanted = Columns(fields, sentences=sentences, entities=entities and name != "lattice")
    expected = [plain_formats.conllu(model(name), wanted, *row) for row in enumerate(texts, 7)]
    assert written(ConlluWriter(model(name), wanted), texts) == "".join(expected)


@MODELS
@given(ROWS, SOME_FIELDS, st.sampled_from([None, *MODES]), st.lists(st.booleans(), min_size=3))
def test_json_lines(name, texts, fields, mode, flags):
    wanted, terms = Columns(fields, mode, *flags[:2]), flags[2]
    expected = [plain_formats.json_line(model(name), wanted, terms, text) for text in texts]
    assert written(JsonLinesWriter(ColumnReader(model(name), wanted, terms)), texts) == "".join(
        expected
    )


@MODELS
@given(ROWS, st.sampled_from([None, *MODES]))
def test_words_and_terms_with_spaces(name, texts, mode):
    segmenter = model(name)
    lists = [
        segmenter.terms(text, mode=mode) if mode else segmenter.segment(text) for text in texts
    ]
    writer = SpacedWriter(segmenter, Columns(mode=mode), bool(mode))
    assert written(writer, texts) == "".join(" ".join(words) + "\n" for words in lists)


@MODELS
@given(ROWS, st.sampled_from(FIELDS))
def test_cells_of_tables(name, texts, field):
    lists = ColumnReader(model(name), Columns((field,)), False).first(Rows.of(texts))[field]
    labels = [[getattr(token, field) for token in model(name).tokens(text)] for text in texts]
    assert json_arrays(lists) == list(map(to_json, labels))
    assert spaced_cells(lists, b" ") == [" ".join(one or "_" for one in row) for row in labels]


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("before", [0, 15, 40])
def test_any_whitespace_in_a_label_is_noticed(space, before):
    lemma = f"{'a' * before}b{space}c{'d' * before}"
    segmenter = toy_model("tagger").with_words([{"word": "猫", "lemma": lemma}])
    line = written(ConlluWriter(segmenter, Columns(("lemma",))), ["猫"]).split("\n")[2]
    assert line.split("\t")[2] == lemma.replace(space, " ")


@given(st.lists(st.text("a猫\r\x85")))
def test_lines_become_rows(lines):
    assert Rows.of_lines("".join(f"{line}\n" for line in lines)).texts() == lines


def test_threads_share_what_a_search_remembers_even_once_it_is_full():
    kana = [chr(code) for code in range(0x30AB, 0x30D5)]
    texts = [" ".join(a + b + c for c in kana) for a in kana for b in kana]  # 74,088 words
    forwards, backwards = spacy_ws.load("ja").with_words([]), spacy_ws.load("ja").with_words([])
    with ThreadPoolExecutor(2) as pool:
        twice = list(
            pool.map(lambda _: forwards.segment_arrow(pa.array(texts), mode="index"), "ab")
        )
    expected = [backwards.terms(text, mode="index") for text in reversed(texts)][::-1]
    assert [table["terms"].to_pylist() for table in twice] == [expected, expected]
