"""The entries of UniDic and SudachiDict."""

import csv
import math
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from model_build.ja import teachers
from spacy_ws.files.mecab_features import read_features
from spacy_ws.files.word_lists.entries import WordEntry

COST_PER_NAT = 1600  # of MeCab's word costs
LONGEST_PLACE = 4  # Sudachi lists half a million longer addresses
JAPANESE = re.compile("[ぁ-ヿ々\u3400-\u9fff]+")


def unidic_entries() -> Iterator[WordEntry]:
    with teachers.UNIDIC_WORDS.open(encoding="utf-8", newline="") as file:
        for word, _, _, cost, *cells in csv.reader(file):
            tag, lemma, norm, reading = read_features(cells)
            yield WordEntry(word, math.exp(-int(cost) / COST_PER_NAT), tag, lemma, reading, norm)


def recent_entries() -> Iterator[WordEntry]:
    """Sudachi's short units that UniDic lacks, but for the names of people and places."""
    known = {entry.word for entry in unidic_entries()}
    for entry in teachers.sudachi_dictionary().entries():
        word = entry.surface()
        is_new = word not in known and JAPANESE.fullmatch(word) and len(entry.split("A")) < 2
        if is_new and entry.part_of_speech()[2] not in ("人名", "地名"):
            labels = entry.dictionary_form(), entry.reading_form(), entry.normalized_form()
            yield WordEntry(word, None, sudachi_tag(entry), *labels)


def sudachi_tag(morpheme: Any) -> str:
    return read_features(morpheme.part_of_speech()).tag


@cache
def listed_words() -> set[str]:
    in_sudachi = {entry.surface() for entry in teachers.sudachi_dictionary().entries()}
    return in_sudachi | {entry.word for entry in unidic_entries()}
