"""Reads MeCab's output."""

import re
from collections.abc import Iterable, Iterator, Sequence

from spacy_ws.files.corpora.formats.by_word import read_blocks_of
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.mecab_features import GLOSS, Features, read_features
from spacy_ws.files.recognition.sample import Sample, share
from spacy_ws.files.rows import cells_of
from spacy_ws.support.errors import InputError
from spacy_ws.text.spelling import plain_reading


def _from_columns(
    word: str, sound: str, lexeme_reading: str, lexeme: str, tag: str, conjugation: str
) -> Features:
    """As unidic-lite prints. It lacks the lemma as written and the reading, which mostly follow."""
    norm = word if "固有名詞" in tag else GLOSS.sub("", lexeme)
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
    return word, read_features(cells_of(cells[0]) or [""])


def lacks_only_eos(sample: Sample) -> bool:
    return share(sample.filled, r"[^\t]+\t[^\t ,]+(,[^\t]*){6,}") > 0.9


def read_mecab(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """A word a line, and EOS after each sentence."""

    def join(rows: Sequence[tuple[str, Features]]) -> Sentence:
        words, features = zip(*rows, strict=True)
        tags, lemmas, norms, readings = zip(*features, strict=True)
        return Sentence.from_words(words, tags=tags, lemmas=lemmas, norms=norms, readings=readings)

    return read_blocks_of(_read_line, join, lines, name)
