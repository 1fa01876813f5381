"""The paper's candidates, from sampled segmentations, and the contexts of their texts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from sklearn.preprocessing import normalize

from spacy_ws.domains.candidates import find_candidates
from spacy_ws.domains.grounding import network
from spacy_ws.domains.grounding.pairs import GroundedText
from spacy_ws.domains.grounding.sampling import sample_words
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import fold
from spacy_ws.text.units import to_units
from spacy_ws.training.counting import spellings

SAMPLES = 4  # the paper's m
LEAST_PAIRS = 20
MOST_FEATURES = 10_000
MOST_CANDIDATES = 15_000
LONGEST_CANDIDATE = 40


class Term(NamedTuple):
    word: str
    count: float  # type: ignore[assignment]
    score: float


def ranked(names: Sequence[str], counts: np.ndarray, scores: np.ndarray) -> list[Term]:
    order = np.argsort(-scores, kind="stable")
    return [Term(names[k], float(counts[k]), float(scores[k])) for k in order]


class Candidates(NamedTuple):
    names: list[str]
    words: sparse.csr_matrix  # SAMPLES rows for each pair
    states: sparse.csr_matrix
    distinct: dict[int, GroundedText]  # by row, without features: the pairs that repeat no other

    @property
    def counts(self) -> np.ndarray:
        return np.asarray(self.words.getnnz(axis=0) / SAMPLES)

    def rankings(self, states: sparse.csr_matrix, seed: int) -> dict[str, list[Term]]:
        """By each of the paper's functions."""
        # Unscaled, a position's hundreds of features saturate the hidden layer.
        states = normalize(states)
        with progress(
            "Training the grounding network", network.count_steps(states.shape[0])
        ) as step:
            fitted = network.fit_network(states, self.words, seed, step)
        scores = network.score_candidates(fitted, states, self.words)
        return {name: ranked(self.names, self.counts, one) for name, one in scores.items()}


def sample_candidates(
    pairs: Iterable[GroundedText], base: PointwiseSegmenter, seed: int
) -> Candidates:
    """The shared finder's strings that the samples cut out, other than numbers."""
    rng = np.random.default_rng(seed)
    states, words = network.CountedRows(), network.CountedRows()
    distinct: dict[int, tuple[int, GroundedText]] = {}
    texts = []
    with progress("Sampling segmentations"):
        for row, (text, features, document) in enumerate(pairs):
            identity = hash((text, frozenset(features.items())))
            distinct.setdefault(identity, (row, GroundedText(text, {}, document)))
            states.add(features)
            texts.append(text)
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
    names = list(words.index)
    repeated = _repeated_strings(texts, max((len(names[k]) for k in kept), default=1))
    kept = kept[np.array([names[k] in repeated for k in kept], bool)]
    if len(kept) < 2:
        raise InputError("too little text: hardly any word occurs twice")
    return Candidates(
        [names[k] for k in kept],
        word_matrix[:, kept],
        state_matrix[:, features_kept],
        dict(distinct.values()),
    )


def _repeated_strings(texts: Sequence[str], longest: int) -> set[str]:
    # A third copy of a text would add nothing, and records repeat their sentences often.
    copies = Counter(texts)
    text = "\n".join(one for one, count in copies.items() for _ in range(min(count, 2)))
    units = to_units(text, rules=False)
    found = find_candidates(units, min(longest, LONGEST_CANDIDATE), least_count=2)
    return {name for one in found for name in spellings(units.code, one.first, one.size)}
