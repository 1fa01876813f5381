"""Tagged sentences as arrays of numbers, so that millions of words take little room."""

from array import array
from collections.abc import Callable, Iterable
from functools import cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.fields import are_universal, pos_number, without_conjugation
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import in_katakana, key_of


class Label(NamedTuple):
    """A word and what a corpus says of it, in the lexicon's spelling. "" leaves a field open."""

    key: str
    tag: str = ""
    pos: str = ""
    lemma: str = ""
    norm: str = ""
    reading: str = ""


def as_label(language: str | None, word: str, *said: str | None) -> Label:
    tag, pos, lemma, norm, reading = ("" if one in (None, "_", "*") else str(one) for one in said)
    return Label(
        key_of(word, language),
        without_conjugation(tag or pos),
        pos,
        lemma and key_of(lemma, language),
        norm and fold(norm),
        reading and in_katakana(fold(reading)),
    )


class Tagged:
    def __init__(self) -> None:
        self.labels: list[Label] = []  # the distinct ones
        self.tokens = array("i")  # into `labels`
        self.starts = array("q", [0])  # of each sentence in `tokens`, and the end
        self.weights = array("d")  # of each sentence
        self._numbers: dict[Label, int] = {}

    def number(self, label: Label) -> int:
        if label not in self._numbers:
            pos_number(label.pos)
            self._numbers[label] = len(self.labels)
            self.labels.append(label)
        return self._numbers[label]

    def add(self, numbers: Iterable[int], weight: float) -> None:
        self.tokens.extend(numbers)
        self.starts.append(len(self.tokens))
        self.weights.append(weight)

    def counts(self) -> np.ndarray:
        """Of each label, by the weight of its sentences."""
        weights = np.repeat(self.weights, np.diff(self.starts))
        return np.bincount(np.array(self.tokens, np.int32), weights, len(self.labels))

    @property
    def tags(self) -> set[str]:
        return {label.tag for label in self.labels} - {""}


def read_tagged(
    streams: Iterable[tuple[Iterable[Sentence], float]], language: Callable[[], str | None]
) -> Tagged:
    """`language` is asked late, since the first sentences may be what shows it."""
    tagged = Tagged()

    @cache
    def number(*row: str) -> int:
        return tagged.number(as_label(language(), *row))

    for sentences, weight in streams:
        for s in sentences:
            columns = (s.tags, s.pos, s.lemmas, s.norms, s.readings)
            try:
                tagged.add(map(number, s.words, *(one or repeat("") for one in columns)), weight)
            except InputError as error:
                raise InputError(f"{s.place}: {error}") from None
    if are_universal(tagged.tags):
        tagged.labels = [label._replace(pos=label.pos or label.tag) for label in tagged.labels]
    return tagged
