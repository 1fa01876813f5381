"""L-BFGS, in arithmetic that gives the same bits on every processor, so that a build repeats.

SciPy's goes through BLAS, whose sums depend on the processor and on the number of threads, and
NumPy's `exp` differs between processors too. A fit of many rounds magnifies those last bits.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

_REMEMBERED_ROUNDS = 5
_LEAST_GAIN = 1e-9  # of the loss, in a round
_MOST_HALVINGS = 30


def dot(first: np.ndarray, second: np.ndarray) -> float:
    return float((first * second).sum())


def exp(powers: np.ndarray) -> np.ndarray:
    """For those up to 0: a short series for a 256th of each, which is then squared eight times."""
    small = np.maximum(powers, -60) / 256
    result = np.ones_like(small)
    for term in range(6, 0, -1):
        result = 1 + result * small / term
    for _ in range(8):
        result *= result
    return np.where(powers > -60, result, 0)


def minimum(
    loss_and_slopes: Callable[[np.ndarray], tuple[float, np.ndarray]],
    size: int,
    rounds: int,
    advance: Callable[[float], None],
) -> np.ndarray:
    """From zeros. A step is only ever halved, so the last bits of the loss do not reach it."""
    point = np.zeros(size)
    loss, slopes = loss_and_slopes(point)
    history = deque[tuple[np.ndarray, np.ndarray, float]](maxlen=_REMEMBERED_ROUNDS)
    for _ in range(rounds):
        step = _newton_step(slopes, history)
        for _ in range(_MOST_HALVINGS):
            new_loss, new_slopes = loss_and_slopes(point + step)
            if new_loss <= loss + 1e-4 * dot(slopes, step):
                break
            step /= 2
        if loss - new_loss <= _LEAST_GAIN * abs(loss):
            break
        if (curvature := dot(step, change := new_slopes - slopes)) > 0:
            history.append((step, change, curvature))
        point, loss, slopes = point + step, new_loss, new_slopes
        advance(1)
    return point


def _newton_step(
    slopes: np.ndarray, history: deque[tuple[np.ndarray, np.ndarray, float]]
) -> np.ndarray:
    """By the usual two loops over the latest steps, and the change that each made to the slopes."""
    direction, shares = -slopes, []
    if not history:
        return direction / max(np.sqrt(dot(slopes, slopes)), 1)
    for step, change, curvature in reversed(history):
        shares.append(dot(step, direction) / curvature)
        direction -= shares[-1] * change
    _, change, curvature = history[-1]
    direction *= curvature / dot(change, change)
    for (step, change, curvature), share in zip(history, reversed(shares), strict=True):
        direction += (share - dot(change, direction) / curvature) * step
    return direction
