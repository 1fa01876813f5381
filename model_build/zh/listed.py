"""The encoder's cuts and parts of speech for listed words, most of which the raw text lacks."""

import random
import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import NamedTuple

from model_build.encoder.teacher import EncoderTeacher
from model_build.label import LABEL_MARK, labelled
from model_build.recipe import Folders, entries
from model_build.zh.encoder import ENCODER
from model_build.zh.teachers import jieba_dictionary
from spacy_ws.text.spelling import key_of

LEAST_COUNT = 4  # in jieba's list, whose rarer words are mostly phrases and stray names
SURE = 90  # percent
_WORDS_IN_A_LINE, _COMMA = 12, "、"


class Verdict(NamedTuple):
    word: str
    sizes: tuple[int, ...]  # of its parts
    pos: str  # of its last part
    is_sure: bool


def _words(folders: Folders) -> list[str]:
    cedict = (entry.word for entry in entries(folders.data / "zh/cedict.txt"))
    jieba = (e.word for e in entries(jieba_dictionary()) if (e.count or 0) >= LEAST_COUNT)
    words = {word for word in cedict if re.fullmatch("[一-鿿]{2,4}", word)}
    words |= {word for word in jieba if re.fullmatch("[一-鿿]{2,3}", word)}
    return sorted({key_of(word, "zh") for word in words})


@cache
def verdicts(folders: Folders) -> list[Verdict]:
    """The encoder reads the words in random enumerations, which are common in Wikipedia."""
    words = _words(folders)
    random.Random(0).shuffle(words)
    starts = range(0, len(words), _WORDS_IN_A_LINE)
    lines = [_COMMA.join(words[at : at + _WORDS_IN_A_LINE]) + _COMMA for at in starts]
    rows = labelled(folders, "listed-words", lines, EncoderTeacher(ENCODER, folders))
    return [verdict for row in rows for verdict in _verdicts(row)]


def _verdicts(row: list[str]) -> Iterator[Verdict]:
    parts = (part.split(LABEL_MARK) for part in row)
    for has_comma, of_word in groupby(parts, lambda part: _COMMA in part[0]):
        texts, sureness, *_, pos = zip(*of_word, strict=True)
        if not has_comma:
            is_sure = min(map(int, sureness)) >= SURE
            yield Verdict("".join(texts), tuple(map(len, texts)), pos[-1], is_sure)
