"""Character and kind n-gram features: lengths 1 to 3, in a window of 3 units each side."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from spacy_ws.methods.pointwise._kernel import REACH

WINDOW = REACH + 1
SIZES = (1, 2, 3)
_SYMBOL_BITS = 21


def slot_count(size: int) -> int:
    """The places in the window where an n-gram fits."""
    return 2 * WINDOW + 1 - size


# Slot k of an n-gram at unit i is for gap i + size - WINDOW + k. Rows are as in `Examples.taps`.
TAPS = np.array(
    [(WINDOW - size - slot, size - 1, slot) for size in SIZES for slot in range(slot_count(size))],
    np.int32,
)


class Ngrams:
    """One column for each n-gram of some padded symbol arrays in each slot."""

    def __init__(self, texts: Iterable[np.ndarray]) -> None:
        # Each n-gram is the start of a trigram, so those are all that need collecting.
        trigrams = _distinct(np.concatenate([_distinct(_trigram_keys(text)) for text in texts]))
        self._keys = {size: _distinct(_prefix(trigrams, size)) for size in SIZES}
        widths = [len(self._keys[size]) * slot_count(size) for size in SIZES]
        self._first_column = dict(zip(SIZES, np.cumsum([0, *widths]).tolist(), strict=False))
        self.width = sum(widths)

    def sites(self, text: np.ndarray) -> np.ndarray:
        """For each unit and size, the column of the first slot of the n-gram that starts there."""
        distinct, which = np.unique(_trigram_keys(text), return_inverse=True)
        sites = np.empty((len(distinct), len(SIZES)), np.int32)
        for size, keys in self._keys.items():
            ids = np.searchsorted(keys, _prefix(distinct, size))
            sites[:, size - 1] = self._first_column[size] + ids * slot_count(size)
        return sites[which]

    def matrix(self, text: np.ndarray, gaps: np.ndarray) -> sparse.csr_matrix:
        shift, size_index, slot = TAPS.T
        columns = self.sites(text)[gaps[:, None] + shift, size_index] + slot
        row_starts = np.arange(0, columns.size + 1, len(TAPS))
        values = np.ones(columns.size, np.float32)
        return sparse.csr_matrix((values, columns.ravel(), row_starts), (len(gaps), self.width))

    def symbols(self, size: int) -> np.ndarray:
        """A row for each n-gram."""
        shifts = _SYMBOL_BITS * np.arange(size)[::-1]
        return self._keys[size][:, None] >> shifts & (1 << _SYMBOL_BITS) - 1

    def of_size(self, size: int, columns: np.ndarray) -> np.ndarray:
        """A view of per-column values with a row for each n-gram and a column for each slot."""
        first, count = self._first_column[size], len(self._keys[size]) * slot_count(size)
        return columns[first : first + count].reshape(-1, slot_count(size))


def _trigram_keys(text: np.ndarray) -> np.ndarray:
    symbols = np.pad(text.astype(np.int64), (0, 2), "edge")
    return (symbols[:-2] << _SYMBOL_BITS | symbols[1:-1]) << _SYMBOL_BITS | symbols[2:]


def _prefix(trigrams: np.ndarray, size: int) -> np.ndarray:
    return trigrams >> _SYMBOL_BITS * (max(SIZES) - size)


def _distinct(keys: np.ndarray) -> np.ndarray:
    """`np.unique` would hash them first, which is several times slower."""
    keys = np.sort(keys)
    return keys[np.append(True, keys[1:] != keys[:-1])]
