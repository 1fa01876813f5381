"""The `whole` function: what the context says about a whole string beyond its parts."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy import sparse

from spacy_ws.domains.grounding.candidates import Candidates, Term, ranked
from spacy_ws.domains.grounding.evidence import FOLDS, assign_folds, evidence
from spacy_ws.domains.grounding.strings import Strings
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.support.progress import logger, progress


class WholeStrings:
    """`keeps_phrases` is for the benchmark, which shows what ruling them out is worth.

    `others` has the start and end of further candidates, in the units of the distinct texts.
    """

    def __init__(
        self,
        candidates: Candidates,
        base: PointwiseSegmenter,
        keeps_phrases: bool = False,
        others: Iterable[tuple[int, int]] = (),
    ) -> None:
        self._rows, pairs = list(candidates.distinct), candidates.distinct.values()
        with progress("Measuring branching entropy"):
            strings = Strings([pair.text for pair in pairs], base)
            numbers = strings.candidates(set(candidates.names), keeps_phrases)
            numbers = strings.with_others(numbers, others)
            self._holders = strings.holders(numbers)
            self._holders_of_parts = [strings.holders(parts) for parts in strings.parts(numbers)]
            self._places = strings.places(numbers)
        self.names, self.counts = list(map(strings.name, numbers)), strings.count[numbers]
        self._folds = _folds([pair.document for pair in pairs])

    def ranking(self, states: sparse.csr_matrix) -> list[Term]:
        """Evidence counts for more in a common string."""
        return self.ranking_by(self.evidence(states) * np.sqrt(self.counts))

    def evidence(self, states: sparse.csr_matrix) -> np.ndarray:
        """A z-score for each string: the weaker of those against its two parts."""
        states = states[self._rows]
        with progress("Testing strings on held-out texts", 2 * len(self.names)) as advance:
            of_head, of_tail = (
                evidence(self._holders, parts, states, self._folds, advance)
                for parts in self._holders_of_parts
            )
        return np.asarray(np.minimum(of_head, of_tail))

    def ranking_by(self, scores: np.ndarray) -> list[Term]:
        """Those that score over 0, less any that holds another, or mostly overlaps better ones.

        So of 7六, 六歩 and 7六歩, at most one stays. Single characters compete with nothing.
        """
        terms = [term for term in ranked(self.names, self.counts, scores) if term.score > 0]
        words, row_of = {term.word for term in terms}, {w: k for k, w in enumerate(self.names)}
        is_claimed = np.zeros(self._places.shape[1], bool)

        def claims(word: str) -> bool:
            sizes = range(2, len(word))
            if any(word[at : at + n] in words for n in sizes for at in range(len(word) - n + 1)):
                return False
            units = self._places[row_of[word]].indices[:, None] + np.arange(len(word))
            free = units[~is_claimed[units].any(axis=1)]
            wins = 2 * len(free) > len(units)
            is_claimed[free] = wins
            return wins

        return [term for term in terms if len(term.word) == 1 or claims(term.word)]


def _folds(documents: Sequence[str | None]) -> np.ndarray:
    """A text without a document is one by itself."""
    keys = [row if document is None else document for row, document in enumerate(documents)]
    if len(set(keys)) < min(FOLDS, len(keys)):
        logger.info("There are under %d documents, so single texts are held out", FOLDS)
        return assign_folds(range(len(keys)))
    return assign_folds(keys)
