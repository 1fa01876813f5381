"""Ranks the candidates by each function, with the real contexts or with shuffled ones."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from spacy_ws.domains.grounding.candidates import Term, sample_candidates
from spacy_ws.domains.grounding.learned import LearnedStrings
from spacy_ws.domains.grounding.pairs import GroundedText
from spacy_ws.domains.grounding.whole import WholeStrings
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter, require_pointwise
from spacy_ws.stages.grouping.grain import in_grain

FUNCTIONS = ("sum", "average", "max", "whole", "learn")


class Ranker:
    def __init__(self, pairs: Iterable[GroundedText], base: PointwiseSegmenter, seed: int) -> None:
        self._base, self._seed = require_pointwise(in_grain(base, False), "grounding"), seed
        self.candidates = sample_candidates(pairs, self._base, seed)

    @cached_property
    def strings(self) -> WholeStrings:
        return WholeStrings(self.candidates, self._base)

    @cached_property
    def learned(self) -> LearnedStrings:
        return LearnedStrings(self.candidates, self._base)

    def contexts(self, is_shuffled: bool) -> sparse.csr_matrix:
        states = self.candidates.states
        order = np.random.default_rng(self._seed).permutation(states.shape[0])
        return states[order] if is_shuffled else states

    def rankings(
        self, functions: Sequence[str], is_shuffled: bool = False
    ) -> dict[str, list[Term]]:
        states = self.contexts(is_shuffled)
        found = {"whole": self.strings.ranking(states)} if "whole" in functions else {}
        found |= {"learn": self.learned.ranking(states)} if "learn" in functions else {}
        if set(functions) - found.keys():
            found |= self.candidates.rankings(states, self._seed)
        return {function: found[function] for function in functions}
