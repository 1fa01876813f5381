"""Word candidates from sampled segmentations, ranked by how well the context predicts them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from sklearn.preprocessing import normalize

from spacy_ws.grounding import network
from spacy_ws.grounding.pairs import GroundedText
from spacy_ws.grounding.sampling import sample_words
from spacy_ws.io.errors import InputError
from spacy_ws.io.progress import stage
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.text.characters import fold

SAMPLES = 4  # the paper's m
LEAST_PAIRS = 20
MOST_FEATURES = 10_000
MOST_CANDIDATES = 15_000


class Term(NamedTuple):
    word: str
    count: float  # type: ignore[assignment]
    score: float


class Candidates(NamedTuple):
    names: list[str]
    words: sparse.csr_matrix  # SAMPLES rows for each pair
    states: sparse.csr_matrix

    @property
    def counts(self) -> np.ndarray:
        return np.asarray(self.words.getnnz(axis=0) / SAMPLES)

    def scores(self, seed: int) -> dict[str, np.ndarray]:
        with stage(
            "Training the grounding network", network.count_steps(self.states.shape[0])
        ) as step:
            fitted = network.fit_network(self.states, self.words, seed, step)
        return network.score_candidates(fitted, self.states, self.words)

    def top(self, scores: np.ndarray, percent: float) -> list[Term]:
        best = np.argsort(-scores, kind="stable")[: int(np.ceil(len(scores) * percent / 100))]
        counts = self.counts
        return [Term(self.names[k], float(counts[k]), float(scores[k])) for k in best]


def sample_candidates(
    pairs: Iterable[GroundedText], base: PointwiseSegmenter, seed: int
) -> Candidates:
    """Numbers and punctuation are left out, as no dictionary needs them."""
    rng = np.random.default_rng(seed)
    states, words = network.CountedRows(), network.CountedRows()
    with stage("Sampling segmentations"):
        for text, features in pairs:
            states.add(features)
            probabilities = base.probabilities(text)
            for _ in range(SAMPLES):
                sampled = map(fold, sample_words(text, probabilities, rng))
                words.add({w: 1 for w in sampled if any(map(str.isalpha, w))})
    state_matrix, word_matrix = states.matrix(), words.matrix()
    if state_matrix.shape[0] < LEAST_PAIRS:
        raise InputError(
            f"grounding needs {LEAST_PAIRS} texts or more, not {state_matrix.shape[0]}"
        )
    features_kept = network.commonest_columns(state_matrix, 2, MOST_FEATURES)
    if len(features_kept) == 0:
        raise InputError('no context is shared by two texts; add fields beside "text"')
    # More rows than samples means that a candidate is in two texts.
    kept = network.commonest_columns(word_matrix, SAMPLES + 1, MOST_CANDIDATES)
    if len(kept) < 2:
        raise InputError("too little text: hardly any word occurs twice")
    names = list(words.index)
    # Unscaled, a position's hundreds of features saturate the hidden layer.
    return Candidates(
        [names[k] for k in kept], word_matrix[:, kept], normalize(state_matrix[:, features_kept])
    )
