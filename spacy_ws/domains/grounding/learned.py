"""The `learn` function: the evidence of the context, added to what `learn` finds in raw text."""

import numpy as np
from scipy import sparse

from spacy_ws.domains.grounding.candidates import Candidates, Term
from spacy_ws.domains.grounding.whole import WholeStrings
from spacy_ws.domains.learning.chances import chance, log_odds
from spacy_ws.domains.learning.survey import Survey
from spacy_ws.domains.learning.terms import LEAST_SURENESS, weighed_candidates
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter

NATS_FOR_A_Z = 0.5
MOST_Z = 8.0


class LearnedStrings:
    """The candidates of `learn` and of `whole`. One that `learn` does not weigh has even odds."""

    def __init__(self, candidates: Candidates, base: PointwiseSegmenter) -> None:
        survey = Survey(base, "\n".join(pair.text for pair in candidates.distinct.values()))
        found = {survey.keys[one.start : one.end]: one for one in weighed_candidates(survey)}
        odds = {name: log_odds("term", one.evidence) for name, one in found.items()}
        spans = [(one.start, one.end) for one in found.values()]
        self._strings = WholeStrings(candidates, base, others=spans)
        self._odds = np.array([odds.pop(name, 0) for name in self._strings.names])
        # The context can say nothing of a rare string.
        rare = (Term(name, found[name].count, chance(odds[name])) for name in odds)
        self._rare = [term for term in rare if term.score > LEAST_SURENESS]

    def ranking(self, states: sparse.csr_matrix | None) -> list[Term]:
        """By how often each is expected to be a word. Without states, it is a control."""
        odds = self._odds
        if states is not None:
            odds = odds + NATS_FOR_A_Z * self._strings.evidence(states).clip(-MOST_Z, MOST_Z)
        common = self._strings.ranking_by(self._strings.counts / (1 + np.exp(-odds)))
        rare = [term._replace(score=term.count * term.score) for term in self._rare]
        return sorted(common + rare, key=lambda term: (-term.score, term.word))
