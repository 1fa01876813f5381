"""The features of a word, as MeCab's output and its dictionaries both have them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from spacy_ws.text.characters import fold


class Features(NamedTuple):
    """ "" stands for what is not given."""

    tag: str
    lemma: str = ""
    norm: str = ""
    reading: str = ""


# The places of the lemma, lexeme and reading, by the number of features: JUMAN, IPADIC, and three
# releases of UniDic. The shortest UniDic has only the pronunciation, as ハ for は is ワ.
_PLACES = {7: (4, None, 5), 9: (6, None, 7), 17: (10, 7, 9), 26: (10, 7, 17), 29: (10, 7, 20)}
FEATURE_COUNTS = tuple(_PLACES)
GLOSS = re.compile("(?<=.)-.+")  # UniDic's ガイド-guide


def read_features(cells: Sequence[str]) -> Features:
    places = _PLACES.get(len(cells), (None,) * 3)
    lemma, lexeme, reading = ("" if k is None or cells[k] == "*" else cells[k] for k in places)
    tag = "-".join(level for level in cells[:4] if level not in ("*", ""))
    # A name's lexeme is its sound, which would make one of 伊藤 and 伊東. That of １０ is テン.
    keeps_spelling = cells[1:2] == ["固有名詞"] or fold(lemma).isascii()
    norm = lemma if keeps_spelling and lexeme else GLOSS.sub("", lexeme)
    return Features(tag, lemma, norm, reading)
