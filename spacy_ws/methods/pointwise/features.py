"""The feature matrix of a corpus, and the way back from its columns to weights."""

from collections.abc import Mapping

import numpy as np
from scipy import sparse

from spacy_ws.core.counting import spellings
from spacy_ws.core.labelled import Labelled
from spacy_ws.core.vocabulary import apply_aliases
from spacy_ws.methods.pointwise.lexicon import Lexicon
from spacy_ws.methods.pointwise.ngrams import KIND_COUNT, SIZES, Ngrams
from spacy_ws.methods.pointwise.weights import LANES, Weights
from spacy_ws.methods.pointwise.word_features import ROLES, label_matrix, role_counts

# Many word features fire together. Scaling them down is a stronger penalty, and speeds the fit.
WORD_SCALE = 0.35
KIND_SCALE = 0.5


class Features:
    def __init__(self, corpus: Labelled, lexicon: Lexicon, aliases: Mapping[int, int]) -> None:
        self.aliases = aliases
        self.entry_of = lexicon.entry_of
        self.lengths = np.array([entry.length for entry in lexicon.entries])
        self.costs = np.array([entry.cost for entry in lexicon.entries], np.uint8)
        self.characters = Ngrams(apply_aliases(corpus.units.code, aliases))
        self.kinds = Ngrams(corpus.units.kind)
        self.roles = role_counts(len(corpus.units.code), lexicon.matches, self.costs)
        self.labels = label_matrix(lexicon.entries) * WORD_SCALE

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

    def weights(self, coefficients: np.ndarray, bias: float) -> Weights:
        splits = np.cumsum([self.characters.width, self.kinds.width])
        of_characters, of_kinds, of_labels = np.split(coefficients, splits)
        kinds = kind_lanes(self.kinds, of_kinds * KIND_SCALE)
        kinds[:, 0] += bias
        roles = (self.labels @ of_labels).reshape(-1, len(ROLES))
        grams = gram_lanes(self.characters, of_characters)
        return Weights(grams, kinds, self.entry_of, roles, self.lengths, self.costs, self.aliases)


def _as_lanes(slots: np.ndarray, size: int) -> np.ndarray:
    return np.pad(slots, ((0, 0), (size - 1, LANES - slots.shape[1] - size + 1)))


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
    total = np.zeros((KIND_COUNT**3, LANES))
    for size in SIZES:
        lanes = np.zeros((KIND_COUNT**size, LANES))
        digits = kinds.symbols[kinds.levels[size].first + np.arange(size)[:, None]]
        rows = np.ravel_multi_index(tuple(digits), (KIND_COUNT,) * size)
        lanes[rows] = _as_lanes(kinds.of_size(size, coefficients), size)
        total += np.repeat(lanes, KIND_COUNT ** (3 - size), axis=0)
    return total
