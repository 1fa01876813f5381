"""A text with its labels."""

import re
from collections.abc import Iterable
from itertools import compress
from typing import Any, NamedTuple

from spacy_ws.support.errors import InputError

# UniDic and JUMAN, Universal Dependencies, Penn, and Peking University.
PROPER_NOUN_TAG = re.compile(".*(固有名詞|人名|地名|組織名).*|PROPN|NNPS?|NR|n[rstz].?")

# Each has a string for each word, "" where that one lacks it, or is None if all do.
WORD_COLUMNS = ("tags", "pos", "lemmas", "norms", "readings")
Column = tuple[str, ...] | None


class Sentence(NamedTuple):
    text: str
    words: tuple[str, ...]
    tags: Column = None  # the corpus's finest
    # Offsets in `text` where partial annotation leaves the boundary open.
    unknown: tuple[int, ...] = ()
    place: str = ""  # such as "train.txt, line 3", for messages
    pos: Column = None  # Universal POS
    lemmas: Column = None
    readings: Column = None
    norms: Column = None

    @classmethod
    def from_words(
        cls, words: Iterable[str], text: str | None = None, **columns: Iterable[str] | None
    ) -> "Sentence":
        """Whitespace tokens are kept in the text, but are not words."""
        words = tuple(words)
        text = "".join(words) if text is None else text
        stripped = [word.strip() for word in words]
        kept: dict[str, Any] = {}
        for name, column in columns.items():
            values = () if column is None else tuple(column)
            if column is not None and len(values) != len(words):
                raise InputError(f"{len(words)} words but {len(values)} {name} in {text[:30]!r}")
            if any(values):
                kept[name] = tuple(compress(values, stripped))
        return cls(text, tuple(filter(None, stripped)), **kept)

    def spans(self) -> list[tuple[int, int]]:
        text, spans, end = self.text, [], 0
        for word in self.words:
            start = text.find(word, end)
            if start != end and (start < 0 or not _is_blank(text[end:start])):
                raise InputError(f"the word {word!r} is not next in the text {text[:40]!r}")
            end = start + len(word)
            spans.append((start, end))
        if not _is_blank(text[end:]):
            raise InputError(f"the words do not cover the end of the text {text[:40]!r}")
        return spans


def _is_blank(text: str) -> bool:
    """Some models take a zero-width space that stands alone for whitespace."""
    return not text.replace("\u200b", "").strip()
