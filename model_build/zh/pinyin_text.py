"""A sample of the raw text, tagged by the very model whose pinyin is to be fitted."""

import random
import re
from collections.abc import Container, Iterator
from pathlib import Path

from model_build.label import raw_lines
from model_build.privacy import PUBLISHED
from model_build.recipe import entries
from model_build.zh import pinyin_lists
from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.spelling import key_of

MOST_CHARACTERS = 400_000  # of each file
_PASSAGE = re.compile(r"[^\s。！？；]{4,}[。！？；]?")
_CLAUSE = re.compile("[^，]{4,}，?")
_LONGEST_WHOLE = 30


def tagged_text(model: Segmenter, data: Path) -> Iterator[Sentence]:
    """Outside published writing, a passage with an unlisted word is left out: it may be a name."""
    counted = entries(data / "zh/words/wordfreq.tsv.xz")
    listed = {*pinyin_lists.phrases(data), *(key_of(entry.word, "zh") for entry in counted)}
    for path in sorted((data / "zh/raw").glob("*.txt.xz")):
        is_published = PUBLISHED.fullmatch(path.name.removesuffix(".txt.xz"))
        for text in _sample(path):
            tokens = model.tokens(text)
            words = [token.text for token in tokens]
            if is_published or all(_is_public(word, listed) for word in words):
                yield Sentence.from_words(words, pos=[token.pos or "X" for token in tokens])


def _is_public(word: str, listed: Container[str]) -> bool:
    return sum(map(str.isalpha, word)) < 2 or key_of(word, "zh") in listed


def _parts(passage: str) -> list[str]:
    """Clauses show what else than a surname may start a text, such as 都 or 曾."""
    return [passage] if len(passage) <= _LONGEST_WHOLE else _CLAUSE.findall(passage)


def _sample(path: Path) -> Iterator[str]:
    found = {passage for line in raw_lines(path) for passage in _PASSAGE.findall(line)}
    passages = sorted({part for passage in found for part in _parts(passage)})
    random.Random(0).shuffle(passages)
    size = 0
    for passage in passages:
        if (size := size + len(passage)) > MOST_CHARACTERS:
            return
        yield passage
