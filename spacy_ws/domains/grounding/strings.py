"""The strings of some texts that could be words, with no fragments or phrases among them."""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from spacy_ws.engine.segmenter import engine_of
from spacy_ws.methods.pointwise.adapt import TERM_COST
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.text.characters import CUT, DIGIT, NUMERAL, PUNCTUATION, SPACE, SYMBOL
from spacy_ws.text.units import Units, spell
from spacy_ws.training.counting import count_pairs, ngram_levels
from spacy_ws.training.word_classes import NO_WORD

LONGEST = 12
LEAST_COUNT = 8
MOST_STRINGS = 5000
LEAST_ENTROPY = 1.0  # about three equally likely neighbours
LEAST_ENTROPY_IF_SAMPLED = 0.7  # more than two
BOUND_SHARE = 0.9  # a part that is inside a string this often has no life of its own
NONE, EMPTY = 0, 1  # the numbers of no string, and of the one with no units
_FREE = -1  # a neighbour that shows an edge, and so never counts as the same one twice


class Strings:
    """Numbers every n-gram. In 7六歩と, `at[2]` has those of 7六, 六歩 and 歩と, and then NONE."""

    def __init__(self, texts: Sequence[str], base: PointwiseSegmenter) -> None:
        text = "\n".join(texts)
        self.units = Units.of(engine_of(base).units(text))
        self.is_cut = Units.of(engine_of(base).units(text, decided=True)).gap == CUT
        self.text_count = len(texts)
        ends = np.cumsum([len(one) + 1 for one in texts])
        self.text_of = np.searchsorted(ends, self.units.start[:-1], "right")
        self._is_usable = ~np.isin(self.units.kind, (SPACE, PUNCTUATION, SYMBOL))
        self._is_number = np.isin(self.units.kind, (DIGIT, NUMERAL))
        self._number_ngrams()
        self._find_common_words(Weights.of(base, within=text))

    def _number_ngrams(self) -> None:
        code, gap = self.units.code, self.units.gap
        self.at = np.full((LONGEST + 1, len(code)), EMPTY, np.int32)
        counts, firsts = [np.array([0, np.iinfo(np.int32).max])], [np.zeros(2, np.int32)]
        for level in ngram_levels(code, LONGEST, self._is_usable, gap != CUT):
            # One that is too rare stays NONE, as it is neither a term nor a part of one.
            is_kept = level.count >= LEAST_COUNT
            numbers = np.where(is_kept, np.cumsum(is_kept) - 1 + sum(map(len, counts)), NONE)
            self.at[level.size] = np.append(numbers, NONE)[level.ids]
            counts.append(level.count[is_kept])
            firsts.append(level.first[is_kept])
        self.count, self.first = np.concatenate(counts), np.concatenate(firsts)
        self.size = np.repeat(np.arange(LONGEST + 1), list(map(len, counts)))

    def _find_common_words(self, weights: Weights) -> None:
        """The base's particles, affixes and the like, whose edges it has had every chance to learn.

        Each gap gets the size of one that starts there, and of one that ends there.
        """
        keys = spell(self.units.code).translate(weights.aliases)

        def cost(start: int, end: int) -> int:
            return int(weights.costs[weights.class_of.get(keys[start:end], 0)])

        self._cost = np.array(list(map(cost, self.first, self.first + self.size)))
        self._starting, self._ending = np.zeros((2, len(self.is_cut)), np.int32)
        for start, end in pairwise(np.flatnonzero(self.is_cut).tolist()):
            if cost(start, end) <= TERM_COST and not self._is_number[start]:
                self._starting[start] = self._ending[end] = end - start

    def name(self, number: int) -> str:
        return spell(self.units.code[self.first[number] :][: self.size[number]])

    def candidates(self, sampled: Collection[str], keeps_phrases: bool = False) -> np.ndarray:
        """The numbers of those that could be words and are not yet common ones, commonest first."""
        sizes, starts = np.nonzero(self.at > EMPTY)
        numbers, ends = self.at[sizes, starts], starts + sizes

        def mostly(holds: np.ndarray) -> np.ndarray:
            return 2 * np.bincount(numbers, holds, len(self.count)) > self.count

        is_apart = mostly(self.is_cut[starts] & self.is_cut[ends])
        if not keeps_phrases:
            is_apart &= ~mostly(self._is_in_phrase(numbers, starts, ends))
        before, after = self._neighbours()
        entropy = np.minimum(
            self._entropy(numbers, before[starts]), self._entropy(numbers, after[ends])
        )
        is_new = (self._cost > TERM_COST) & ~mostly(self._is_in_number(starts, ends))
        is_possible = is_apart & is_new & (entropy > LEAST_ENTROPY_IF_SAMPLED)
        found = [
            number
            for number in np.flatnonzero(is_possible).tolist()
            if entropy[number] > LEAST_ENTROPY or self.name(number) in sampled
        ]
        whole = set(found).difference(*map(self._bound_parts, found))
        return np.array(sorted(whole, key=lambda n: (-self.count[n], n))[:MOST_STRINGS], int)

    def with_others(self, numbers: np.ndarray, spans: Iterable[tuple[int, int]]) -> np.ndarray:
        """Followed by those of the strings at these units, but for the rare ones."""
        others = {
            int(self.at[end - start, start]) for start, end in spans if end - start <= LONGEST
        }
        return np.append(numbers, sorted(others - {NONE, *numbers.tolist()})).astype(int)

    def _is_in_number(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """All digits, or all numerals."""
        so_far = (np.append(0, np.cumsum(self.units.kind == kind)) for kind in (DIGIT, NUMERAL))
        return np.any([sums[ends] - sums[starts] == ends - starts for sums in so_far], axis=0)

    def _is_in_phrase(
        self, numbers: np.ndarray, starts: np.ndarray, ends: np.ndarray
    ) -> np.ndarray:
        """It holds a common word, unless that is the only one and all beside it is bound.

        So 銀|を is a phrase, and 云|小|算盘 is not. If the common word is at an edge, the rest must
        also be unknown: だっ|た is a phrase, and し|まむら is not.
        """
        commons = np.flatnonzero(self._starting)
        first, after_last = np.searchsorted(commons, starts), np.searchsorted(commons, ends)
        is_phrase = after_last > first
        k = np.flatnonzero(after_last == first + 1)
        word_start = commons[first[k]]
        word_end = np.minimum(word_start + self._starting[word_start], ends[k])
        head = self.at[word_start - starts[k], starts[k]]
        tail = self.at[ends[k] - word_end, np.minimum(word_end, ends[k] - 1)]
        is_bound = [~self._is_free_part(numbers[k], side) for side in (head, tail)]
        is_unknown = self._cost == NO_WORD.cost
        is_phrase[k] = ~(
            (is_bound[0] & is_bound[1])
            | (is_bound[0] & is_unknown[head] & (tail == EMPTY))
            | (is_bound[1] & is_unknown[tail] & (head == EMPTY))
        )
        return is_phrase

    def _bound_parts(self, number: int) -> set[int]:
        """The shorter strings that hardly occur outside this one."""
        start, size = self.first[number], self.size[number]
        parts = [part for n in range(1, size) for part in self.at[n, start : start + size - n + 1]]
        return {part for part in parts if not self._is_free_part(np.array(number), part)}

    def _is_free_part(self, wholes: np.ndarray, parts: np.ndarray) -> np.ndarray:
        return self.count[wholes] < BOUND_SHARE * self.count[parts]

    def _neighbours(self) -> tuple[np.ndarray, np.ndarray]:
        """What stands before and after each gap.

        All digits are one neighbour, or 六歩 would look free for following any of nine.
        """
        seen = np.where(self._is_number, self.units.kind, self.units.code.astype(np.int64))
        seen = np.where(self._is_usable, seen, _FREE)
        before, after = np.append(_FREE, seen), np.append(seen, _FREE)
        return np.where(self._ending, _FREE, before), np.where(self._starting, _FREE, after)

    def _entropy(self, numbers: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
        is_bound = neighbours != _FREE
        number, _, times = count_pairs(numbers[is_bound], neighbours[is_bound])
        count = np.maximum(self.count, 1)
        return np.log(count) - np.bincount(number, xlogy(times, times), len(count)) / count

    def parts(self, numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each string's longest start, and longest end, that also occur outside it."""
        first, size = self.first[numbers], self.size[numbers]
        heads, tails = np.full((2, len(numbers)), EMPTY)
        for part_size in range(1, LONGEST):
            k = np.flatnonzero(size > part_size)
            for found, start in ((heads, first[k]), (tails, first[k] + size[k] - part_size)):
                part = self.at[part_size, start]
                found[k] = np.where(self._is_free_part(numbers[k], part), part, found[k])
        return heads, tails

    def places(self, numbers: np.ndarray) -> sparse.csr_matrix:
        """A row for each string, with a 1 for each unit that it starts at."""
        distinct, row_of = np.unique(numbers, return_inverse=True)
        sizes, starts = np.nonzero(np.isin(self.at, distinct))
        rows = np.searchsorted(distinct, self.at[sizes, starts])
        shape = len(distinct), self.at.shape[1]
        return sparse.csr_matrix((np.ones(len(rows), bool), (rows, starts)), shape)[row_of]

    def holders(self, numbers: np.ndarray) -> sparse.csr_matrix:
        """A row for each string, with a 1 for each text that holds it."""
        distinct, row_of = np.unique(numbers, return_inverse=True)
        places = self.places(distinct).tocoo()
        cells = places.data, (places.row, self.text_of[places.col])
        holds = sparse.csr_matrix(cells, (len(distinct), self.text_count))
        return holds[row_of].astype(np.float32)
