"""How surely the context tells which of the texts that hold a part also hold the whole string."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np
from scipy import sparse

FOLDS = 5
WEAKEST_SHARE = 0.3  # of a string's strongest association, for a feature to be used
_CELLS_AT_ONCE = 2_000_000


def assign_folds(documents: Sequence[Hashable]) -> np.ndarray:
    """A fold for each text. A document stays in one, and the largest go first to the emptiest."""
    numbers: dict[Hashable, int] = {}
    document_of = np.array([numbers.setdefault(one, len(numbers)) for one in documents])
    sizes, loads = np.bincount(document_of), np.zeros(FOLDS)
    fold_of = np.zeros(len(sizes), int)
    for document in np.argsort(-sizes, kind="stable"):
        fold_of[document] = loads.argmin()
        loads[fold_of[document]] += sizes[document]
    return fold_of[document_of]


def evidence(
    wholes: sparse.csr_matrix,
    parts: sparse.csr_matrix,
    states: sparse.csr_matrix,
    folds: np.ndarray,
    advance: Callable[[float], None] = lambda steps: None,
) -> np.ndarray:
    """A z-score for each row of `wholes` and `parts`, which mark the texts that hold them.

    Each fold is predicted from the others. Say that four of a fold's texts hold 六:

        holds 7六     1     0     0     1      a rate of 0.5, so a variance of 0.25
        residual      0.5  -0.5  -0.5   0.5
        prediction    0.3  -0.1  -0.3   0.1    centred on these four

    The fold adds 0.4, the sum of their products, to the covariance, and 0.25 * 0.2 to its variance.
    """
    spread = (states.max(axis=0) - states.min(axis=0)).toarray().ravel()
    scaled = (states @ sparse.diags(1 / np.maximum(spread, 1e-6))).astype(np.float32).tocsr()
    members = [np.flatnonzero(folds == fold) for fold in np.unique(folds)]
    contexts = [scaled[texts] for texts in members]
    squares = [context.power(2) for context in contexts]
    step = max(_CELLS_AT_ONCE // max(states.shape), 1)
    scores = [np.zeros(0)]
    for start in range(0, wholes.shape[0], step):
        whole, part = wholes[start : start + step], parts[start : start + step]
        columns = [whole[:, texts] for texts in members], [part[:, texts] for texts in members]
        scores.append(_held_out(list(map(_Fold, *columns, contexts, squares))))
        advance(whole.shape[0])
    return np.concatenate(scores)


class _Fold:
    """Its arrays have a row for each string."""

    def __init__(
        self,
        whole: sparse.csr_matrix,
        part: sparse.csr_matrix,
        context: sparse.csr_matrix,
        squares: sparse.csr_matrix,
    ) -> None:
        self.whole, self.part, self.context = whole.toarray(), part.toarray(), context
        self.size = np.maximum(self.part.sum(axis=1, keepdims=True), 1)
        self.rate = self.whole.sum(axis=1, keepdims=True) / self.size
        # These two have a column for each feature.
        sums = (part @ context).toarray()
        self.covariance = (whole @ context).toarray() - self.rate * sums
        deviations = np.maximum((part @ squares).toarray() - sums**2 / self.size, 0)
        self.variance = self.rate * (1 - self.rate) * deviations

    def test(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The covariance of the prediction with the whole string, and its variance by chance."""
        predicted = (self.context @ weights.T).T * self.part
        predicted -= self.part * predicted.sum(axis=1, keepdims=True) / self.size
        by_chance = self.rate * (1 - self.rate) * predicted**2
        return (predicted * self.whole).sum(axis=1), by_chance.sum(axis=1)


def _held_out(folds: Sequence[_Fold]) -> np.ndarray:
    covariance = np.sum([fold.covariance for fold in folds], axis=0)
    variance = np.sum([fold.variance for fold in folds], axis=0)
    tests = [
        fold.test(_weights(covariance - fold.covariance, variance - fold.variance))
        for fold in folds
    ]
    found, by_chance = np.sum(tests, axis=0)
    return np.asarray(found / np.sqrt(by_chance + 1e-6))


def _weights(covariance: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """Each feature's own z-score, shrunk so that the weak ones drop out."""
    z = covariance / np.sqrt(np.maximum(variance, 0) + 0.1)
    size = np.maximum(np.abs(z) - WEAKEST_SHARE * np.abs(z).max(axis=1, keepdims=True), 0)
    return np.asarray(np.sign(z) * size / (size.sum(axis=1, keepdims=True) + 1e-9))
