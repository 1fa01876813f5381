"""Fits scikit-learn's linear classifiers to corpora whose feature matrix would not fit."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize_scalar
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.svm import LinearSVC

from spacy_ws.io.parallel import interruptible

# liblinear and scipy together hold about 30 bytes for each non-zero feature.
FEATURE_BUDGET = 28_000_000
ROWS_PER_BLOCK = 50_000


class Linear(NamedTuple):
    coefficients: np.ndarray
    bias: float


@dataclass
class Problem:
    """Gaps to classify. Their features are made on demand, a block at a time."""

    matrix: Callable[[np.ndarray], sparse.csr_matrix]
    is_cut: np.ndarray
    classifier: str
    c: float
    seed: int
    dual: bool = True  # suits many sparse features; few dense ones need the primal

    def capacity(self, gaps: np.ndarray) -> int:
        """How many gaps like these fit in memory at once."""
        sample = self.matrix(gaps[:: len(gaps) // 2000 + 1])
        return int(FEATURE_BUDGET * sample.shape[0] / sample.nnz)

    def fit(self, gaps: np.ndarray, columns: np.ndarray | None = None) -> Linear:
        """Fit to `gaps`, with only the features that the mask `columns` allows."""
        labels = self.is_cut[gaps]
        matrix = self._stack(gaps, columns)
        width = matrix.shape[1]
        if labels.all() or not labels.any():
            return Linear(np.zeros(width), 1.0 if labels.all() else -1.0)
        family = LinearSVC if self.classifier == "svm" else LogisticRegression
        extra = {} if self.classifier == "svm" else {"solver": "liblinear"}
        model = family(
            C=self.c,
            dual=self.dual,
            tol=0.1 if self.dual else 1e-2,
            max_iter=100,
            random_state=self.seed,
            **extra,
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            interruptible(lambda: model.fit(matrix, labels))
        return Linear(model.coef_[0], float(model.intercept_[0]))

    def scores(self, linear: Linear, gaps: np.ndarray) -> np.ndarray:
        return (
            np.concatenate([rows @ linear.coefficients for rows in self._blocks(gaps)])
            + linear.bias
        )

    def margins(self, linear: Linear, gaps: np.ndarray) -> np.ndarray:
        """Scores, positive where `linear` is right."""
        return self.scores(linear, gaps) * np.where(self.is_cut[gaps], 1, -1)

    def hardest(self, linear: Linear, gaps: np.ndarray) -> np.ndarray:
        """The gaps to fit to next. Those far on the right side would not move the solution."""
        capacity = self.capacity(gaps)
        if len(gaps) <= capacity:
            return gaps
        margins = self.margins(linear, gaps)
        count = max(capacity, int((margins < 1).sum()))
        return np.sort(gaps[np.argsort(margins, kind="stable")[:count]])

    def _blocks(self, gaps: np.ndarray) -> Iterator[sparse.csr_matrix]:
        for at in range(0, len(gaps), ROWS_PER_BLOCK):
            yield self.matrix(gaps[at : at + ROWS_PER_BLOCK])

    def _stack(self, gaps: np.ndarray, columns: np.ndarray | None) -> sparse.csr_matrix:
        blocks = []
        for block in self._blocks(gaps):
            if columns is not None:
                block.data *= columns[block.indices]
                block.eliminate_zeros()
            blocks.append(block.copy())
        matrix = sparse.vstack(blocks, format="csr")
        blocks.clear()
        matrix.data = matrix.data.astype(np.float64)
        return matrix


def calibrate(margins: np.ndarray) -> float:
    """The slope that makes sigmoid(slope * score) a probability, from held-out margins.

    As in Platt's method, labels are smoothed so that a sample without errors stays finite.
    """
    right = (len(margins) + 1) / (len(margins) + 2)

    def loss(slope: float) -> float:
        return float((np.logaddexp(0, -slope * margins) + (1 - right) * slope * margins).mean())

    return round(float(minimize_scalar(loss, bounds=(0.1, 20), method="bounded").x), 3)
