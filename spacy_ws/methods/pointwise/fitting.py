"""Fits the float model to a corpus."""

from collections.abc import Mapping, Sequence

import numpy as np

from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.methods.pointwise.features import Features
from spacy_ws.methods.pointwise.options import DEFAULT_PRUNE
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import FREE
from spacy_ws.training.descent import Learner
from spacy_ws.training.labelled import FOLDS
from spacy_ws.training.pieces import Piece
from spacy_ws.training.word_classes import WordClasses

DEFAULT_C = {"svm": 0.08, "logistic": 1.0}
_STACKING_FOLDS = 5
_WARM_ROUNDS = 2


class PointwiseFit:
    """It empties `pieces` as it goes, since their features need the room."""

    def __init__(
        self,
        pieces: list[Piece],
        word_lists: Sequence[WordList],
        aliases: Mapping[int, int],
        classifier: str = "svm",
        c: float | None = None,
        seed: int = 0,
    ) -> None:
        self._folds = np.concatenate(
            [np.where(piece.corpus.units.gap == FREE, piece.folds, -1) for piece in pieces]
        )
        with progress("Counting words", 2 * len(pieces)) as advance:
            words = WordClasses(pieces, word_lists, aliases, advance)
        with progress("Extracting features", len(pieces)) as advance:
            self._features = Features(pieces, words, aliases)
            examples = self._features.examples(pieces, words.matches, advance)
        del words
        self._learner = Learner(examples, classifier, c or DEFAULT_C[classifier], seed)

        gap_count = np.count_nonzero(examples.targets)
        with progress("Fitting a draft, and calibrating it on held-out text", 1) as advance:
            held_out = np.flatnonzero((self._folds == FOLDS // 2) & (examples.targets != 0))
            can_hold_out = 0 < len(held_out) < gap_count
            self._learner.fit(held_out if can_hold_out else None, advance)
            sample = held_out if can_hold_out else np.flatnonzero(examples.targets)
            self._slope = self._learner.slope(sample)
        with progress(f"Fitting to {gap_count:,} gaps", 1) as advance:
            self._learner.fit(None, advance, _WARM_ROUNDS)

    def weights(self, prune: float = DEFAULT_PRUNE) -> Weights:
        """What is pruned stays so, for any later call."""
        with progress("Dropping weak n-grams and fitting again", 1) as advance:
            coefficients = self._learner.linear.coefficients
            self._learner.keep_columns(self._features.strong_columns(coefficients, prune))
            self._learner.fit(None, advance, _WARM_ROUNDS)
            return self._features.weights(*self._learner.linear, self._slope)

    def held_out_scores(self) -> np.ndarray:
        """Each free gap's score by a model that did not see it, for what builds on them."""
        parts = np.where(self._folds < 0, -1, self._folds % _STACKING_FOLDS)
        scores, found = np.zeros(len(parts)), np.unique(parts[parts >= 0])
        with progress("Scoring each gap out of fold", len(found) + 1) as advance:
            for part in found:
                held_out = np.flatnonzero(parts == part)
                self._learner.fit(held_out if len(found) > 1 else None, advance, _WARM_ROUNDS)
                scores[held_out] = self._learner.scores(held_out)
            self._learner.fit(None, advance, _WARM_ROUNDS)
        return scores
