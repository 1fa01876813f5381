"""Fits a chooser's weights, by logistic regression over the options of each choice."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from spacy_ws.storage.chooser import Chooser
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress
from spacy_ws.training.minimising import exp, minimum

WEIGHT_SCALE = 24  # steps in a nat


def recorded(chooser: Chooser, run: Callable[[], object]) -> list[tuple[int, list[Any], bytearray]]:
    """The offset, options and cells of each choice that `run` leads to."""
    chooser.is_recording = True
    try:
        run()
        return chooser.records.copy()
    finally:
        chooser.is_recording = False
        chooser.records.clear()


class Choices:
    """The options of all choices are in one row. With 行 as xíng, and then 的 as dì:

    options     xíng háng   de  dí  dì
    is_right    1    0      0   0   1
    sizes       2           3
    """

    def __init__(self) -> None:
        self.cells, self.is_right = bytearray(), bytearray()
        self.sizes, self.weights = array("i"), array("d")

    def __len__(self) -> int:
        return len(self.sizes)

    def add(self, cells: bytearray, is_right: Sequence[bool], weight: float) -> None:
        """A choice teaches nothing unless it has both right and wrong options."""
        if any(is_right) and not all(is_right):
            self.cells += cells
            self.is_right.extend(is_right)
            self.sizes.append(len(is_right))
            self.weights.append(weight)

    @classmethod
    def joined(cls, *parts: "Choices") -> "Choices":
        whole = cls()
        for part in parts:
            whole.cells += part.cells
            whole.is_right += part.is_right
            whole.sizes += part.sizes
            whole.weights += part.weights
        return whole

    def fitted(self, spreads: Sequence[float], size: int, rounds: int = 300) -> np.ndarray:
        """A table of `size` weights. `spreads` say how large those of each feature may be."""
        if not self:
            raise InputError("no example leaves anything to choose")
        hashes = np.frombuffer(self.cells, np.uint32).reshape(-1, len(spreads))
        cells = hashes & np.uint32(size - 1)
        spread_of = np.zeros(size, np.float32)
        for feature in np.argsort(spreads):  # of features that collide, the widest counts
            spread_of[cells[:, feature]] = spreads[feature]
        used = np.flatnonzero(spread_of)
        column_of = np.cumsum(spread_of > 0, dtype=np.int32) - 1
        row_starts = np.arange(0, cells.size + 1, len(spreads))
        features = sparse.csr_matrix(
            (spread_of[cells.ravel()], column_of[cells.ravel()], row_starts)
        )
        with progress(f"Fitting to {len(self):,} choices", rounds) as advance:
            found = self._minimum(features, rounds, advance)
        weights = np.zeros(size, np.int8)
        weights[used] = np.rint(found * spread_of[used] * WEIGHT_SCALE).clip(-127, 127)
        return weights

    def _minimum(self, features: Any, rounds: int, advance: Callable[[float], None]) -> np.ndarray:
        sizes, counts = np.array(self.sizes), np.array(self.weights)
        firsts, of_options = np.cumsum(sizes) - sizes, np.repeat(counts, sizes)
        is_right = np.frombuffer(self.is_right, bool)
        # In steps of this size, a weight that many choices share moves as fast as a rare one.
        step = 1 / np.sqrt(1 + 0.02 * (features.power(2).T @ of_options.astype(np.float32)))

        def softmax(scores: np.ndarray) -> Iterator[np.ndarray]:
            """The log of each choice's total, and then the chance of each option."""
            tops = np.maximum.reduceat(scores, firsts)
            odds = exp(scores - np.repeat(tops, sizes))
            totals = np.add.reduceat(odds, firsts)
            yield np.log(totals) + tops
            yield odds / np.repeat(totals, sizes)

        def loss_and_slopes(steps: np.ndarray) -> tuple[float, np.ndarray]:
            weights = steps * step
            scores = (features @ weights.astype(np.float32)).astype(np.float64)
            log_totals, chances = softmax(scores)
            log_right, right_chances = softmax(np.where(is_right, scores, -np.inf))
            slopes = features.T @ ((chances - right_chances) * of_options).astype(np.float32)
            loss = counts @ (log_totals - log_right) + weights @ weights / 2
            return loss, (slopes + weights) * step

        return np.asarray(minimum(loss_and_slopes, len(step), rounds, advance) * step)
