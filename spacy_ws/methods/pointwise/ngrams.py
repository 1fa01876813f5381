"""Character and kind n-gram features: lengths 1 to 3, in a window of 3 units each side."""

import numpy as np
from scipy import sparse

from spacy_ws.core.units import KIND_NAMES, spell

WINDOW = 3
SIZES = (1, 2, 3)
KIND_COUNT = len(KIND_NAMES)


def slot_count(size: int) -> int:
    """The places in the window where an n-gram fits."""
    return 2 * WINDOW + 1 - size


class Ngrams:
    """One column for each n-gram of a padded symbol array in each slot.

    Slot k of an n-gram at unit i is for gap i + size - WINDOW + k.
    """

    def __init__(self, symbols: np.ndarray, radix: int) -> None:
        self.radix = radix
        self.keys: dict[int, np.ndarray] = {}
        self._ids: dict[int, np.ndarray] = {}
        self._first_column: dict[int, int] = {}
        self.width = 0
        packed = np.zeros(len(symbols), np.int64)
        for size in SIZES:
            packed = packed[: len(symbols) - size + 1] * radix + symbols[size - 1 :]
            self.keys[size], ids = np.unique(packed, return_inverse=True)
            self._ids[size] = ids.astype(np.int32)
            self._first_column[size] = self.width
            self.width += len(self.keys[size]) * slot_count(size)

    def matrix(self, gaps: np.ndarray) -> sparse.csr_matrix:
        slots = [(size, slot) for size in SIZES for slot in range(slot_count(size))]
        columns = np.empty((len(gaps), len(slots)), np.int32)
        for k, (size, slot) in enumerate(slots):
            ids = self._ids[size][gaps - size + WINDOW - slot]
            columns[:, k] = self._first_column[size] + ids * slot_count(size) + slot
        row_starts = np.arange(0, columns.size + 1, len(slots))
        values = np.ones(columns.size, np.float32)
        return sparse.csr_matrix((values, columns.ravel(), row_starts), (len(gaps), self.width))

    def of_size(self, size: int, columns: np.ndarray) -> np.ndarray:
        """A view of per-column values with a row for each n-gram and a column for each slot."""
        first, count = self._first_column[size], len(self.keys[size]) * slot_count(size)
        return columns[first : first + count].reshape(-1, slot_count(size))

    def spellings(self, size: int, which: np.ndarray) -> list[str]:
        powers = self.radix ** np.arange(size - 1, -1, -1)
        text = spell((self.keys[size][which, None] // powers % self.radix).ravel())
        return [text[at : at + size] for at in range(0, len(text), size)]
