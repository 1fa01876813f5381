"""The feature matrix of a corpus, and the way back from its columns to weights."""

from collections.abc import Mapping

import numpy as np
from scipy import sparse

from spacy_ws.methods.pointwise._kernel import ROLE_COUNT, WEIGHT_LANES
from spacy_ws.methods.pointwise.ngrams import SIZES, Ngrams
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.methods.pointwise.word_classes import WordClasses
from spacy_ws.methods.pointwise.word_features import label_matrix, role_counts
from spacy_ws.text.characters import KIND_COUNT
from spacy_ws.training.counting import spellings
from spacy_ws.training.labelled import Labelled
from spacy_ws.training.vocabulary import apply_aliases

# Many word features fire together. Scaling them down is a stronger penalty, and speeds the fit.
WORD_SCALE = 0.35
KIND_SCALE = 0.5


class FeatureMatrix:
    def __init__(self, corpus: Labelled, words: WordClasses, aliases: Mapping[int, int]) -> None:
        self.aliases = aliases
        self.class_of = words.class_of
        self.lengths = np.array([word_class.length for word_class in words.classes])
        self.costs = np.array([word_class.cost for word_class in words.classes], np.uint8)
        self.characters = Ngrams(apply_aliases(corpus.units.code, aliases))
        self.kinds = Ngrams(corpus.units.kind)
        self.roles = role_counts(len(corpus.units.code), words.matches, self.costs)
        self.labels = label_matrix(words.classes) * WORD_SCALE

    def matrix(self, gaps: np.ndarray) -> sparse.csr_matrix:
        blocks = [
            self.characters.matrix(gaps),
            self.kinds.matrix(gaps) * KIND_SCALE,
            self.roles[gaps] @ self.labels,
        ]
        return sparse.hstack(blocks, format="csr")

    def strong_columns(self, coefficients: np.ndarray, threshold: float) -> np.ndarray:
        """All columns but those of character n-grams whose weights are all under `threshold`."""
        keep = np.ones(len(coefficients), bool)
        for size in SIZES:
            peak = np.abs(self.characters.of_size(size, coefficients)).max(axis=1, keepdims=True)
            self.characters.of_size(size, keep)[:] = peak > threshold
        return keep

    def weights(self, coefficients: np.ndarray, bias: float, slope: float) -> Weights:
        splits = np.cumsum([self.characters.width, self.kinds.width])
        of_characters, of_kinds, of_labels = np.split(coefficients, splits)
        kinds = kind_lanes(self.kinds, of_kinds * KIND_SCALE)
        kinds[:, 0] += bias
        roles = (self.labels @ of_labels).reshape(-1, ROLE_COUNT)
        grams = gram_lanes(self.characters, of_characters)
        return Weights(
            grams, kinds, self.class_of, roles, self.lengths, self.costs, self.aliases, slope
        )


def _as_lanes(slots: np.ndarray, size: int) -> np.ndarray:
    return np.pad(slots, ((0, 0), (size - 1, WEIGHT_LANES - slots.shape[1] - size + 1)))


def gram_lanes(characters: Ngrams, coefficients: np.ndarray) -> dict[str, np.ndarray]:
    grams: dict[str, np.ndarray] = {}
    for size in SIZES:
        slots = characters.of_size(size, coefficients)
        used = np.flatnonzero(slots.any(axis=1))
        lanes = _as_lanes(slots[used], size)
        keys = spellings(characters.symbols, characters.levels[size].first[used], size)
        grams.update(zip(keys, lanes, strict=True))
    return grams


def kind_lanes(kinds: Ngrams, coefficients: np.ndarray) -> np.ndarray:
    total = np.zeros((KIND_COUNT**3, WEIGHT_LANES))
    for size in SIZES:
        lanes = np.zeros((KIND_COUNT**size, WEIGHT_LANES))
        digits = kinds.symbols[kinds.levels[size].first + np.arange(size)[:, None]]
        rows = np.ravel_multi_index(tuple(digits), (KIND_COUNT,) * size)
        lanes[rows] = _as_lanes(kinds.of_size(size, coefficients), size)
        total += np.repeat(lanes, KIND_COUNT ** (3 - size), axis=0)
    return total
