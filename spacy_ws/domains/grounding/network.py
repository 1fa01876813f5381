"""The perceptron that predicts a text's words from its context, and the scores that it gives."""

import warnings
from array import array
from collections.abc import Callable, Mapping

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

HIDDEN_UNITS = 100
BATCH = 64
LEARNING_RATE = 0.003
EPOCHS = 12
# Small data gets more epochs, and large data fewer, to stay within these.
LEAST_STEPS, MOST_STEPS = 600, 2500
_BLOCK = 512


class CountedRows:
    """Builds a sparse matrix with a column for each name, a row at a time."""

    def __init__(self) -> None:
        self.index: dict[str, int] = {}
        self._columns, self._values, self._ends = array("i"), array("f"), array("q", [0])

    def add(self, row: Mapping[str, float]) -> None:
        self._columns.extend(self.index.setdefault(name, len(self.index)) for name in row)
        self._values.extend(row.values())
        self._ends.append(len(self._columns))

    def matrix(self) -> sparse.csr_matrix:
        parts = tuple(map(np.array, (self._values, self._columns, self._ends)))
        return sparse.csr_matrix(parts, (len(self._ends) - 1, len(self.index)))


def commonest_columns(matrix: sparse.csr_matrix, least_rows: int, most: int) -> np.ndarray:
    counts = matrix.getnnz(axis=0)
    order = np.argsort(-counts, kind="stable")[:most]
    return order[counts[order] >= least_rows]


def count_steps(pair_count: int) -> int:
    return int(np.clip(EPOCHS * pair_count // BATCH, LEAST_STEPS, MOST_STEPS))


def fit_network(
    states: sparse.csr_matrix, words: sparse.csr_matrix, seed: int, advance: Callable[[int], None]
) -> MLPClassifier:
    """`words` has several rows in a run for each row of `states`: one for each sample."""
    samples = words.shape[0] // states.shape[0]
    size = min(BATCH, words.shape[0])
    network = MLPClassifier(
        (HIDDEN_UNITS,),
        activation="tanh",
        batch_size=size,
        learning_rate_init=LEARNING_RATE,
        random_state=seed,
        shuffle=False,
        max_iter=1,
        warm_start=True,
    )
    rng = np.random.default_rng(seed)
    # A batch at a time, because `fit` would make the whole word matrix dense.
    for step in range(count_steps(states.shape[0])):
        rows = rng.choice(words.shape[0], size, replace=False)
        # scikit-learn numbers the outputs in the labels' own type, which must not be small.
        batch = states[rows // samples], words[rows].astype(np.int64)
        # `fit` starts the optimiser afresh, which drops its momentum for the first intercepts.
        _step(network.fit if step < 2 else network.partial_fit, *batch)
        if step == 0:
            # Starting each output at its base rate leaves the steps for what the state adds.
            rate = (words.getnnz(axis=0) + 0.5) / (words.shape[0] + 1)
            network.intercepts_[-1][:] = np.log(rate / (1 - rate))
        advance(1)
    return network


def _step(fit: Callable[..., object], states: sparse.csr_matrix, words: sparse.csr_matrix) -> None:
    # scikit-learn swallows Ctrl-C here, and leaves only a warning.
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Training interrupted", UserWarning)
        warnings.simplefilter("ignore", ConvergenceWarning)
        try:
            fit(states, words)
        except UserWarning:
            raise KeyboardInterrupt from None


def score_candidates(
    network: MLPClassifier, states: sparse.csr_matrix, words: sparse.csr_matrix
) -> dict[str, np.ndarray]:
    """The sum, average and maximum of each candidate's output over its occurrences."""
    samples = words.shape[0] // states.shape[0]
    total, peak = np.zeros(words.shape[1]), np.zeros(words.shape[1])
    for start in range(0, states.shape[0], _BLOCK):
        outputs = network.predict_proba(states[start : start + _BLOCK])
        rows, columns = words[start * samples : (start + _BLOCK) * samples].nonzero()
        np.add.at(total, columns, outputs[rows // samples, columns])
        np.maximum.at(peak, columns, outputs[rows // samples, columns])
    return {"sum": total, "average": total / words.getnnz(axis=0), "max": peak}
