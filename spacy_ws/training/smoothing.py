"""Interpolated absolute discounting, for every n-gram model here."""

from typing import NamedTuple

import numpy as np

from spacy_ws.training.counting import count_pairs


class Bigrams(NamedTuple):
    """P(b | a) = kept(a, b) + backoff[a] * lower(b), where `kept` is 0 for an unseen pair."""

    left: np.ndarray
    right: np.ndarray
    kept: np.ndarray
    backoff: np.ndarray


def discount_pairs(left: np.ndarray, right: np.ndarray, size: int) -> Bigrams:
    left, right, counts = count_pairs(left, right)
    once, twice = (counts == 1).sum(), (counts == 2).sum()
    discount = np.clip(once / max(once + 2 * twice, 1), 0.3, 0.9)
    totals = np.bincount(left, counts, size)
    followers = np.bincount(left, minlength=size)
    backoff = np.where(totals > 0, discount * followers / np.maximum(totals, 1), 1.0)
    return Bigrams(left, right, (counts - discount) / totals[left], backoff)


def cost(probability: np.ndarray) -> np.ndarray:
    return (-np.log(probability)).astype(np.float32)
