"""Chooses the scoring function and the share of candidates on a dev set."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from spacy_ws.domains.grounding.candidates import Term
from spacy_ws.engine.segmenter import model_of
from spacy_ws.evaluation.alignment import Pair
from spacy_ws.evaluation.evaluate import predict
from spacy_ws.evaluation.scores import score
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.methods.pointwise.adapt import with_terms
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.training.labelled import SEPARATOR

PERCENTS = (0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)


class Choice(NamedTuple):
    function: str
    percent: float
    terms: list[Term]


def take(rankings: Mapping[str, list[Term]], function: str, percent: float) -> Choice:
    terms = rankings[function]
    return Choice(function, percent, terms[: math.ceil(len(terms) * percent / 100)])


class DevSet:
    def __init__(self, base: PointwiseSegmenter, sentences: Sequence[Sentence]) -> None:
        self.base, self.sentences = base, sentences
        self._weights = Weights.of(base, within=SEPARATOR.join(s.text for s in sentences))

    def predict(self, terms: Sequence[Term]) -> list[Pair]:
        """What the base model would give with `terms` added."""
        weights = with_terms(self._weights, (term.word for term in terms))
        model = model_of(self.base).with_sections(weights.pack())
        return predict(PointwiseSegmenter(model), self.sentences)

    def f1(self, terms: Sequence[Term]) -> float:
        return float(score(self.predict(terms))["f1"])

    def gain(self, terms: Sequence[Term]) -> float:
        return self.f1(terms) - self.f1([])

    def choose(
        self, rankings: Mapping[str, list[Term]], percents: Sequence[float] = PERCENTS
    ) -> Choice:
        """The one with the best F1. Ties go to the least percent."""
        choices = (take(rankings, name, percent) for percent in percents for name in rankings)
        return max(choices, key=lambda choice: self.f1(choice.terms))
