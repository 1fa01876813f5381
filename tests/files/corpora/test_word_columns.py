"""Readers keep the tags, lemmas and readings that a file has."""

import json

import pytest
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.files.word_lists.loading import read_word_list

COLUMNS = {
    "words": ("走っ", "た"),
    "tags": ("動詞", "助動詞"),
    "pos": ("VERB", "AUX"),
    "lemmas": ("走る", "た"),
    "readings": ("ハシッ", ""),
}
CONLLU = """\
1\t走っ\t走る\tVERB\t動詞\t_\t_\t_\t_\tReading=ハシッ|SpaceAfter=No
2\tた\tた\tAUX\t助動詞\t_\t_\t_\t_\t_
"""


def doc_bin():
    named = {name: list(COLUMNS[name]) for name in ("words", "tags", "pos", "lemmas")}
    return DocBin(docs=[Doc(Vocab(), **named, morphs=["Reading=ハシッ", ""])]).to_bytes()


@pytest.mark.parametrize(
    ("name", "content", "missing"),
    [
        ("a.conllu", CONLLU, []),
        ("a.jsonl", json.dumps(COLUMNS), []),
        ("a.spacy", doc_bin(), []),
        ("a.kytea", "走っ/動詞/ハシッ た/助動詞", ["pos", "lemmas"]),
        ("a.pos", "走っ/動詞 た/助動詞", ["pos", "lemmas", "readings"]),
    ],
    ids=lambda value: value if isinstance(value, str) and value.startswith("a.") else "",
)
def test_corpora(write, name, content, missing):
    (sentence,) = Corpus(write(name, content))
    assert {key: getattr(sentence, key) for key in COLUMNS} == COLUMNS | dict.fromkeys(missing)


UNIDIC = "走っ,1,1,9,動詞,*,*,*,五段,連用形,ハシル,奔る,走っ,ハシッ,走る,ハシル,和,*,*,*,*"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ipadic.csv", "走っ,1,1,9,動詞,*,*,*,五段,連用形,走る,ハシッ,ハシッ"),
        ("unidic.csv", UNIDIC),
        ("unidic2.csv", UNIDIC + ",ハシッ,ハシル,ハシッ,ハシル,*,*,2,C1,*"),
        ("unidic3.csv", UNIDIC + ",*,*,用,ハシッ,ハシル,ハシッ,ハシル,2,C1,*,1,2"),
        ("table.tsv", "読み\t単語\t品詞\tlemma\nハシッ\t走っ\t動詞\t走る"),
    ],
)
def test_word_lists(write, name, content):
    entries = read_word_list(write(name, content), Decoding()).entries
    norm = "奔る" if "unidic" in name else None
    assert entries == [WordEntry("走っ", None, "動詞", "走る", "ハシッ", norm)]
