"""The paired bootstrap test for a difference in word F1."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spacy_ws.evaluation.alignment import Pair

RESAMPLES = 10_000
_DRAWS_PER_BLOCK = 2_000_000


def paired_bootstrap(first: Sequence[Pair], second: Sequence[Pair]) -> dict[str, Any]:
    """Resample the sentences, with a fixed seed. Differences are `first` minus `second`."""
    counts = np.array(
        [
            [(2 * len(pair.correct), len(pair.gold) + len(pair.predicted)) for pair in pairs]
            for pairs in zip(first, second, strict=True)
        ],
        float,
    ).reshape(-1, 4)

    def difference(totals: np.ndarray) -> np.ndarray:
        return totals[..., 0] / totals[..., 1] - totals[..., 2] / totals[..., 3]

    rng, size = np.random.default_rng(0), len(counts)
    blocks = np.array_split(
        np.arange(RESAMPLES), min(RESAMPLES, RESAMPLES * size // _DRAWS_PER_BLOCK + 1)
    )
    resampled = np.concatenate(
        [difference(counts[rng.integers(size, size=(len(b), size))].sum(axis=1)) for b in blocks]
    )
    totals = counts.sum(axis=0)
    smaller_tail = min((resampled <= 0).sum(), (resampled >= 0).sum())
    return {
        "f1": float(totals[2] / totals[3]),
        "difference": float(difference(totals)),
        "interval": np.quantile(resampled, [0.025, 0.975]).tolist(),
        "p_value": min(1.0, float(2 * (smaller_tail + 1) / (RESAMPLES + 1))),
    }
