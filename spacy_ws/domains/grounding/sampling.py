"""Stochastically segmented text. `probabilities` are those of the gaps inside the text."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np


def sample_words(text: str, probabilities: Sequence[float], rng: np.random.Generator) -> list[str]:
    """One segmentation, with each gap cut by its own chance."""
    cuts = np.flatnonzero(rng.random(len(probabilities)) < probabilities) + 1
    words = (text[start:end] for start, end in pairwise([0, *cuts.tolist(), len(text)]))
    return [word for word in words if word.strip()]
