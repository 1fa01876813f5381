"""Fits a linear classifier to tens of millions of weighted examples.

The objectives and the method are liblinear's: dual coordinate descent for the squared-hinge SVM
(Hsieh et al., 2008) or logistic regression (Yu et al., 2011). liblinear itself needs the feature
matrix in memory, at about 3,000 bytes for a gap. `Examples` takes about 70.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from spacy_ws.text.characters import SCORE_SCALE
from spacy_ws.training._descent import LEFT_OUT, RESTING, RUN, Descent

# A round is one sweep over all examples, and then some over those near or beyond the margin.
ROUNDS = 3
_SHORT_SWEEPS = 5
_TOLERANCE = 0.02
_LEAST_CALIBRATED, _MOST_CALIBRATED = 5_000, 500_000  # examples
_RUNS_PER_CALL = 50_000  # Ctrl-C is noticed between calls


class Examples(NamedTuple):
    """A row of places, such as the gaps of a corpus, each with features of two sorts.

    A tap (shift, k, offset) gives place i the column `sites[i + shift, k] + offset`, so that
    neighbours share what is stored. A bundle is a set of columns that many places have. With

        sites    [[0], [2], [0]]        taps     [(0, 0, 0), (-1, 0, 1)]
        bundles  none, {0}, {0, 1}      members  of bundle 0: {4, 5}; of bundle 1: {5}

    place 1 has the columns 2, 1, 4, 5, and place 2 has 0, 3, 4, and 5 twice.
    """

    sites: np.ndarray  # int32
    taps: np.ndarray  # int32; no two reach the same column
    tap_values: np.ndarray  # float32
    bundle_starts: np.ndarray  # int64; where each place's bundles start, and where the last end
    bundles: np.ndarray  # int32
    member_starts: np.ndarray  # int32; likewise for each bundle's columns
    members: np.ndarray  # int32
    member_value: float
    # float32. Its size is the example's weight and its sign the class; 0 where there is none.
    targets: np.ndarray
    width: int


class Linear(NamedTuple):
    coefficients: np.ndarray
    bias: float


class Learner:
    """Each fit starts from the one before."""

    def __init__(self, examples: Examples, classifier: str, c: float, seed: int) -> None:
        self._targets = examples.targets
        self._weights = np.zeros(examples.width + 1, np.float32)
        self._is_allowed = np.ones(examples.width + 1, np.uint8)
        self._states = np.zeros(len(self._targets), np.uint8)
        duals = np.zeros(len(self._targets), np.float32)
        self._descent = Descent(
            examples,
            *(self._weights, duals, self._states, self._is_allowed),
            *(c, classifier == "logistic"),
        )
        self._rng = np.random.default_rng(seed)

    @property
    def linear(self) -> Linear:
        return Linear(self._weights[:-1].astype(np.float64), float(self._weights[-1]))

    def keep_columns(self, is_kept: np.ndarray) -> None:
        """The others, which must be those of taps, stay at 0 from now on."""
        self._is_allowed[:-1] = is_kept
        self._weights *= self._is_allowed

    def fit(
        self,
        left_out: np.ndarray | None = None,
        advance: Callable[[float], None] = lambda share: None,
        rounds: int = ROUNDS,
    ) -> None:
        """Fit to all but the places `left_out`. `advance` gets shares of the work, 1 in all."""
        self._states[:] = np.where(self._targets != 0, np.uint8(RESTING), np.uint8(LEFT_OUT))
        if left_out is not None:
            self._states[left_out] = LEFT_OUT
        for done in range(rounds):
            if self._sweep(is_full=True) < _TOLERANCE and done:
                advance((rounds - done) / rounds)
                return
            for _ in range(_SHORT_SWEEPS):
                self._sweep(is_full=False)
                advance(1 / (rounds * _SHORT_SWEEPS))

    def _sweep(self, is_full: bool) -> float:
        runs = self._rng.permutation(-(-len(self._targets) // RUN))
        parts = np.split(runs, range(_RUNS_PER_CALL, len(runs), _RUNS_PER_CALL))
        return max(self._descent.sweep(part, is_full) for part in parts)

    def scores(self, places: np.ndarray) -> np.ndarray:
        return np.frombuffer(self._descent.scores(places.astype(np.int64)))

    def slope(self, held_out: np.ndarray) -> float:
        """The slope that makes sigmoid(slope * score) a probability at these places.

        Only the weightiest count, since model labels are easier to predict than true ones. As in
        Platt's method, labels are smoothed so that a sample without errors stays finite.
        """
        weights = np.abs(self._targets[held_out])
        places = held_out[weights >= np.sort(weights)[-_LEAST_CALIBRATED:][0]]
        places = places[:: len(places) // _MOST_CALIBRATED + 1]
        margins = self.scores(places) * np.sign(self._targets[places])
        wrong = 1 / (len(margins) + 2)

        def loss(slope: float) -> float:
            losses = np.logaddexp(0, -slope * margins) + wrong * slope * margins
            return float(losses.mean())

        return round(float(minimize_scalar(loss, bounds=(0.1, 20), method="bounded").x), 3)


def quantise(weights: np.ndarray) -> np.ndarray:
    """In the steps of a score, as a table of 16-bit weights holds them."""
    return np.rint(weights * SCORE_SCALE).clip(-32767, 32767).astype(np.int32)
