"""Reads MeCab's output, and the features that it shares with MeCab's dictionaries."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from spacy_ws.corpora.formats.by_word import read_blocks_of
from spacy_ws.corpora.formats.sample import Sample, share
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.io.errors import InputError
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import plain_reading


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
_GLOSS = re.compile("(?<=.)-.+")  # UniDic's ガイド-guide


def read_features(cells: Sequence[str]) -> Features:
    places = _PLACES.get(len(cells), (None,) * 3)
    lemma, lexeme, reading = ("" if k is None or cells[k] == "*" else cells[k] for k in places)
    tag = "-".join(level for level in cells[:4] if level not in ("*", ""))
    # A name's lexeme is its sound, which would make one of 伊藤 and 伊東. That of １０ is テン.
    keeps_spelling = cells[1:2] == ["固有名詞"] or fold(lemma).isascii()
    norm = lemma if keeps_spelling and lexeme else _GLOSS.sub("", lexeme)
    return Features(tag, lemma, norm, reading)


def _from_columns(
    word: str, sound: str, lexeme_reading: str, lexeme: str, tag: str, conjugation: str
) -> Features:
    """As unidic-lite prints. It lacks the lemma as written and the reading, which mostly follow."""
    norm = word if "固有名詞" in tag else _GLOSS.sub("", lexeme)
    if not conjugation:
        reading = lexeme_reading if lexeme_reading[:1] == sound[:1] else sound
        return Features(tag, word, norm, plain_reading(word) or reading)
    lemma = norm if norm[:1] == word[:1] else ""
    if re.fullmatch("[ぁ-ゖ]+", word):
        lemma = "".join(chr(ord(c) - 0x60) if "ァ" <= c <= "ヶ" else c for c in lexeme_reading)
    return Features(tag, lemma, norm, plain_reading(word) or sound * ("ー" not in sound))


def _read_line(line: str) -> tuple[str, Features] | None:
    if "\t" not in line and line.startswith(("* ", "# ")):  # CaboCha's phrases, and comments
        return None
    word, *cells = line.split("\t")
    if not word or not cells or not any(cells):
        raise InputError(f"expected a word, a tab and its features, or EOS; found {line[:40]!r}")
    if len(cells) >= 6:
        return word, _from_columns(word, *cells[:5])
    if len(cells) >= 3 and "," not in cells[0][1:]:  # -Ochasen
        return word, Features(cells[2], cells[1], "", cells[0])
    try:
        return word, read_features(next(csv.reader([cells[0]])) or [""])
    except csv.Error as error:
        raise InputError(f"the features are not valid CSV: {error}") from None


def is_mecab_output(sample: Sample) -> bool:
    """Without an EOS, it could be a word list with features."""
    lines = [line for line in sample.filled if line != "EOS" and not line.startswith(("* ", "# "))]
    return sample.has("EOS") and share(lines, r"[^\t]+\t(\S*,.*|.*\t.*\t.*)") > 0.8


def lacks_only_eos(sample: Sample) -> bool:
    return share(sample.filled, r"[^\t]+\t[^\t ,]+(,[^\t]*){6,}") > 0.9


def read_mecab(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """A word a line, and EOS after each sentence."""

    def join(rows: Sequence[tuple[str, Features]]) -> Sentence:
        words, features = zip(*rows, strict=True)
        tags, lemmas, norms, readings = zip(*features, strict=True)
        return Sentence.from_words(words, tags=tags, lemmas=lemmas, norms=norms, readings=readings)

    return read_blocks_of(_read_line, join, lines, name)
