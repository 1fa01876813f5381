"""The analysers that label raw Japanese: MeCab with UniDic, and Sudachi."""

import csv
import re
from functools import cache
from pathlib import Path
from typing import Any

from model_build.label import LABEL_MARK
from model_build.recipe import Teacher
from spacy_ws.files.mecab_features import read_features
from spacy_ws.text.spelling import in_hiragana

# From Debian's unidic-mecab.
UNIDIC = Path("/var/lib/mecab/dic/unidic")
UNIDIC_WORDS = Path("/usr/share/mecab/dic/unidic/lex_3_1.csv")
LONGEST_LINE = 10_000  # Sudachi refuses much longer ones
_READING_FIELD = 20
_KANJI = re.compile("[々\u3400-\u9fff]")


@cache
def _tagger(dictionary: Path) -> Any:
    import fugashi

    return fugashi.GenericTagger(f'-r /dev/null -d "{dictionary}"')


def mecab(dictionary: Path) -> Teacher:
    return lambda text: [word.surface for word in _tagger(dictionary)(text)]


def mecab_labels(dictionary: Path) -> Teacher:
    """Each word with its tag, lemma, norm and reading, or with none if the dictionary lacks it."""

    @cache
    def labels(features: str) -> str:
        cells = next(csv.reader([features]))
        return "".join(LABEL_MARK + "".join(label.split()) for label in read_features(cells))

    return lambda text: [
        word.surface + ("" if word.is_unk else labels(word.feature_raw))
        for word in _tagger(dictionary)(text)
    ]


def unidic_in_kana(text: str) -> list[str]:
    """MeCab's words, with those that hold a kanji spelled in hiragana."""
    return [
        in_hiragana(word.feature[_READING_FIELD])
        if _KANJI.search(word.surface) and len(word.feature) > _READING_FIELD
        else word.surface
        for word in _tagger(UNIDIC)(text)
    ]


@cache
def sudachi_dictionary() -> Any:
    import sudachipy

    return sudachipy.Dictionary(dict="core")


def sudachi(mode: str) -> Teacher:
    tokenizer = sudachi_dictionary().tokenizer(mode)
    return lambda text: [word.surface() for word in tokenizer.tokenize(text)]
