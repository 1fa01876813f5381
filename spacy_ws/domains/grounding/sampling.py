"""Stochastically segmented text. `probabilities` are those of the gaps inside the text."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np


def expected_frequencies(text: str, probabilities: Sequence[float]) -> dict[str, float]:
    """The expected count of each string as a word."""
    cut = [1.0, *probabilities, 1.0]
    frequencies: dict[str, float] = defaultdict(float)
    for start in range(len(text)):
        unbroken = cut[start]
        for end in range(start + 1, len(text) + 1):
            if unbroken < 1e-12:
                break
            if cut[end] and not text[start:end].isspace():
                frequencies[text[start:end]] += unbroken * cut[end]
            unbroken *= 1 - cut[end]
    return dict(frequencies)


def sample_words(text: str, probabilities: Sequence[float], rng: np.random.Generator) -> list[str]:
    """One segmentation, with each gap cut by its own chance."""
    cuts = np.flatnonzero(rng.random(len(probabilities)) < probabilities) + 1
    words = (text[start:end] for start, end in pairwise([0, *cuts.tolist(), len(text)]))
    return [word for word in words if word.strip()]
