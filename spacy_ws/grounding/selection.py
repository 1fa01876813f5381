"""Chooses the scoring function and the share of candidates on a dev set."""

from collections.abc import Mapping, Sequence

import numpy as np

from spacy_ws.corpora.sentence import Sentence
from spacy_ws.engine.segmenter import model_of
from spacy_ws.evaluation.alignment import Pair
from spacy_ws.evaluation.evaluate import predict
from spacy_ws.evaluation.scores import score
from spacy_ws.grounding.candidates import Candidates, Term
from spacy_ws.methods.pointwise.adapt import with_terms
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.training.labelled import SEPARATOR

PERCENTS = (0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)


class DevSet:
    def __init__(self, base: PointwiseSegmenter, sentences: Sequence[Sentence]) -> None:
        self.base, self.sentences = base, sentences
        self._weights = Weights.of(base, within=SEPARATOR.join(s.text for s in sentences))

    def predict(self, terms: Sequence[Term]) -> list[Pair]:
        """What the base model would give with `terms` added."""
        weights = with_terms(self._weights, (term.word for term in terms))
        model = model_of(self.base).with_sections(weights.pack())
        return predict(PointwiseSegmenter(model), self.sentences)

    def choose(
        self, candidates: Candidates, scores: Mapping[str, np.ndarray], percents: Sequence[float]
    ) -> tuple[str, float]:
        """The function and percent with the best F1. Ties go to the fewest terms."""
        options = [(function, percent) for percent in percents for function in scores]
        return max(
            options, key=lambda o: score(self.predict(candidates.top(scores[o[0]], o[1])))["f1"]
        )
