"""Counts how often the gaps near each n-gram are cut, and makes the nine tables of a gap."""

from collections.abc import Iterator

import numpy as np

from spacy_ws.methods.aic.section import AICSection
from spacy_ws.storage.trie import trie_tables
from spacy_ws.text.units import SPACE_ALIASES
from spacy_ws.training.counting import ngram_levels, spellings
from spacy_ws.training.labelled import Labelled
from spacy_ws.training.vocabulary import apply_aliases

LONGEST = 4


class Contingency:
    def __init__(self, corpus: Labelled) -> None:
        self._is_cut = corpus.is_cut
        self._symbols = apply_aliases(corpus.units.code, SPACE_ALIASES)
        self._levels = {level.size: level for level in ngram_levels(self._symbols, LONGEST)}
        self.count(corpus.open_gaps())

    def count(self, gaps: np.ndarray) -> None:
        """Count over `gaps` alone, forgetting any earlier counts."""
        sides = np.where(self._is_cut[gaps], 0, 1)
        self._totals = np.bincount(sides, minlength=2)
        self._counts = {}
        for size, level in self._levels.items():
            counts = np.zeros((len(level.count), 4, 2), np.int32)
            for back in range(4):
                keys = level.ids[gaps + back - size] * np.int64(2) + sides
                counts[:, back] = np.bincount(keys, minlength=2 * len(counts)).reshape(-1, 2)
            self._counts[size] = counts

    def cells(self, gaps: np.ndarray) -> Iterator[np.ndarray]:
        """For each string s of 1 to 3 units, and the character c after it, 0 to 2 units ahead."""
        for ahead in range(3):
            c = self._near(gaps, 1, ahead + 1)
            for size in (1, 2, 3):
                s, both = self._near(gaps, size, ahead), self._near(gaps, size + 1, ahead + 1)
                cells = [both, s - both, c - both, self._totals - s - c + both]
                yield np.stack(cells, axis=2).reshape(-1, 8).astype(float)

    def _near(self, gaps: np.ndarray, size: int, back: int) -> np.ndarray:
        return self._counts[size][self._levels[size].ids[gaps + back - size], back]

    def pack(self, weights: np.ndarray) -> AICSection:
        keys = [
            key
            for n, level in self._levels.items()
            for key in spellings(self._symbols, level.first, n)
        ]
        rows = np.concatenate([np.zeros((1, 4, 2), np.int32), *self._counts.values()])
        # Most n-grams occur once, and share a handful of rows. The row of zeros sorts first.
        distinct, row_of = np.unique(rows.reshape(-1, 8).view("V32").ravel(), return_inverse=True)
        values = {key: row for key, row in zip(keys, row_of[1:].tolist(), strict=True) if row}
        return AICSection(
            trie=trie_tables(values, SPACE_ALIASES),
            counts=distinct.view(np.uint32),
            totals=self._totals.astype(np.uint32),
            weights=weights.astype(np.float32),
        )
