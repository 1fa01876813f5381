"""Sentences as one array of units with a label for each gap."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import FREE, PAD
from spacy_ws.text.units import Units, to_units

# Wide enough that no feature window reaches into the next sentence.
SEPARATOR = "\n" * PAD
FOLDS = 10
_RUNS_PER_FOLD = 4


class Labelled(NamedTuple):
    text: str
    units: Units
    is_cut: np.ndarray  # for each gap
    is_unknown: np.ndarray
    is_open: np.ndarray  # gaps to learn from: labelled, and not fixed by whitespace or rules
    sentence_starts: np.ndarray  # first unit of each sentence
    word_starts: np.ndarray
    word_ends: np.ndarray
    word_numbers: np.ndarray  # among all the sentences' words, since doubtful ones are left out

    def is_labelled(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Whether every gap in and around each span has a label."""
        return _is_labelled(self.is_unknown, starts, ends)

    def open_gaps(self) -> np.ndarray:
        if not self.is_open.any():
            raise InputError("the corpus has no labelled gap between two characters to learn from")
        return np.flatnonzero(self.is_open)

    def folds(self, before: int = 0, count: int | None = None) -> np.ndarray:
        """For each gap, its fold.

        A fold is a few runs of sentences, so that it holds out whole topics but not a whole file.
        These sentences come after `before` others, in a corpus of `count`.
        """
        sentence = np.searchsorted(self.sentence_starts, np.arange(len(self.is_cut)), "right") - 1
        count = count or len(self.sentence_starts)
        runs = (before + np.maximum(sentence, 0)) * min(count, _RUNS_PER_FOLD * FOLDS) // count
        return (runs % FOLDS).astype(np.int8)


def label_corpus(sentences: Sequence[Sentence], rules: bool) -> Labelled:
    text = SEPARATOR.join(["", *(sentence.text for sentence in sentences), ""])
    units = to_units(text, rules)
    sizes = np.array([len(sentence.text) + len(SEPARATOR) for sentence in sentences], np.int64)
    offsets = np.cumsum(sizes) - sizes + len(SEPARATOR)

    edges = chain.from_iterable(chain.from_iterable(map(Sentence.spans, sentences)))
    spans = np.fromiter(edges, np.int64).reshape(-1, 2)
    spans += np.repeat(offsets, [len(sentence.words) for sentence in sentences])[:, None]
    word_starts, word_ends = np.searchsorted(units.start, spans.T)
    is_cut = np.zeros(len(units.gap), bool)
    is_cut[word_starts] = is_cut[word_ends] = True

    unknown = np.zeros(len(text) + 1, bool)
    for offset, sentence in zip(offsets, sentences, strict=True):
        if sentence.unknown:
            unknown[offset + np.array(sentence.unknown)] = True
    is_unknown = unknown[units.start]
    sure = _is_labelled(is_unknown, word_starts, word_ends) & (word_ends > word_starts)
    is_open = (units.gap == FREE) & ~is_unknown
    starts = np.searchsorted(units.start, offsets)
    return Labelled(
        text,
        units,
        is_cut,
        is_unknown,
        is_open,
        starts,
        word_starts[sure].astype(np.int32),
        word_ends[sure].astype(np.int32),
        np.flatnonzero(sure).astype(np.int32),
    )


def _is_labelled(is_unknown: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    unknown_before = np.append(0, np.cumsum(is_unknown))
    return unknown_before[ends + 1] == unknown_before[starts]
