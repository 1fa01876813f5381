"""Fits the float model to a corpus."""

from collections.abc import Mapping, Sequence

import numpy as np

from spacy_ws.corpora.word_lists import WordList
from spacy_ws.io.progress import stage
from spacy_ws.methods.pointwise.features import FeatureMatrix
from spacy_ws.methods.pointwise.options import DEFAULT_PRUNE
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.methods.pointwise.word_classes import classify_words
from spacy_ws.training.labelled import FOLDS, Labelled
from spacy_ws.training.linear import Problem, calibrate

DEFAULT_C = {"svm": 0.05, "logistic": 1.0}
_STACKING_FOLDS = 5


class PointwiseFit:
    def __init__(
        self,
        corpus: Labelled,
        word_lists: Sequence[WordList],
        aliases: Mapping[int, int],
        classifier: str = "svm",
        c: float | None = None,
        seed: int = 0,
    ) -> None:
        self._gaps = gaps = corpus.open_gaps()
        self._folds = corpus.folds()[gaps]
        with stage("Extracting features"):
            self._features = FeatureMatrix(
                corpus, classify_words(corpus, word_lists, aliases), aliases
            )
        c = c or DEFAULT_C[classifier]
        self._problem = problem = Problem(self._features.matrix, corpus.is_cut, classifier, c, seed)

        with stage("Fitting a draft, and calibrating it on held-out text"):
            rest, held_out = gaps[self._folds != FOLDS // 2], gaps[self._folds == FOLDS // 2]
            if len(rest) == 0 or len(held_out) == 0:
                rest = held_out = gaps
            sample = np.random.default_rng(seed).permutation(rest)[: problem.capacity(gaps)]
            draft = problem.fit(np.sort(sample))
            self._slope = calibrate(problem.margins(draft, held_out))
        with stage(f"Fitting to {len(gaps):,} gaps"):
            self._linear = problem.fit(problem.hardest(draft, gaps))
            self._hardest = problem.hardest(self._linear, gaps)

    def weights(self, prune: float = DEFAULT_PRUNE) -> Weights:
        with stage("Dropping weak n-grams and fitting again"):
            columns = self._features.strong_columns(self._linear.coefficients, prune)
            return self._features.weights(*self._problem.fit(self._hardest, columns), self._slope)

    def held_out_scores(self) -> np.ndarray:
        """Each gap's score by a model that did not see it, for a method that builds on them."""
        problem, parts = self._problem, self._folds % _STACKING_FOLDS
        scores = np.zeros(len(problem.is_cut))
        with stage("Scoring each gap out of fold", _STACKING_FOLDS) as advance:
            for part in np.unique(parts):
                held_out = self._gaps[parts == part]
                rest = np.setdiff1d(self._hardest, held_out)
                scores[held_out] = problem.scores(
                    problem.fit(rest) if len(rest) else self._linear, held_out
                )
                advance(1)
        return scores
