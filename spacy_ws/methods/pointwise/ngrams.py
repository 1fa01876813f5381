"""Character and kind n-gram features: lengths 1 to 3, in a window of 3 units each side."""

import numpy as np
from scipy import sparse

from spacy_ws.methods.pointwise._kernel import REACH
from spacy_ws.training.counting import ngram_levels

WINDOW = REACH + 1
SIZES = (1, 2, 3)


def slot_count(size: int) -> int:
    """The places in the window where an n-gram fits."""
    return 2 * WINDOW + 1 - size


class Ngrams:
    """One column for each n-gram of a padded symbol array in each slot.

    Slot k of an n-gram at unit i is for gap i + size - WINDOW + k.
    """

    def __init__(self, symbols: np.ndarray) -> None:
        self.symbols = symbols
        self.levels = {level.size: level for level in ngram_levels(symbols, max(SIZES))}
        self._first_column: dict[int, int] = {}
        self.width = 0
        for size, level in self.levels.items():
            self._first_column[size] = self.width
            self.width += len(level.count) * slot_count(size)

    def matrix(self, gaps: np.ndarray) -> sparse.csr_matrix:
        slots = [(size, slot) for size in SIZES for slot in range(slot_count(size))]
        columns = np.empty((len(gaps), len(slots)), np.int32)
        for k, (size, slot) in enumerate(slots):
            ids = self.levels[size].ids[gaps - size + WINDOW - slot]
            columns[:, k] = self._first_column[size] + ids * slot_count(size) + slot
        row_starts = np.arange(0, columns.size + 1, len(slots))
        values = np.ones(columns.size, np.float32)
        return sparse.csr_matrix((values, columns.ravel(), row_starts), (len(gaps), self.width))

    def of_size(self, size: int, columns: np.ndarray) -> np.ndarray:
        """A view of per-column values with a row for each n-gram and a column for each slot."""
        first, count = self._first_column[size], len(self.levels[size].count) * slot_count(size)
        return columns[first : first + count].reshape(-1, slot_count(size))
