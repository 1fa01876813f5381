"""The n-grams that may be words, and the model that a cost for each of them makes."""

import numpy as np

from spacy_ws.engine.word_costs import WordCosts
from spacy_ws.methods.nvbe.entropy import variations
from spacy_ws.storage.trie import trie_tables
from spacy_ws.text.units import Units
from spacy_ws.training.counting import spellings


class NgramPool:
    """Numbered by size. Number 0 stands for any single unit that is not a candidate."""

    def __init__(self, units: Units, longest: int, min_count: int, as_published: bool) -> None:
        """`min_count` applies to n-grams of three units or more."""
        self.symbols = units.code
        self.at: dict[int, np.ndarray] = {}  # by size: the candidate at each position
        self.ranges: dict[int, slice] = {}
        firsts, autonomies, total = [np.zeros(1, np.int32)], [np.zeros(1, np.float32)], 1
        for variation in variations(units, longest):
            size, ids, count, first = variation.level
            keep = count >= (min_count if size > 2 else 1)
            numbers = np.where(keep, np.cumsum(keep, dtype=np.int32) + (total - 1), 0)
            self.at[size] = np.append(numbers, np.int32(0))[ids]
            self.ranges[size] = slice(total, total + int(keep.sum()))
            total = self.ranges[size].stop
            firsts.append(first[keep])
            autonomy = variation.published_autonomy() if as_published else variation.autonomy()
            autonomies.append(autonomy[keep])
        self.first = np.concatenate(firsts)
        self.autonomy = np.concatenate(autonomies)
        self.size = np.ones(total, np.int8)
        for size, numbered in self.ranges.items():
            self.size[numbered] = size

    def section(self, costs: np.ndarray) -> WordCosts:
        """Leaves out what costs more than some split of itself, which is nearly everything."""
        best = np.where(np.isnan(costs), costs[0], costs)
        words, kept = [], [costs[:1]]
        for size, numbered in self.ranges.items():
            first = self.first[numbered]
            in_parts = np.full(len(first), np.inf, costs.dtype)
            for head in range(1, size):
                parts = best[self.at[head][first]] + best[self.at[size - head][first + head]]
                np.minimum(in_parts, parts, out=in_parts)
            wins = costs[numbered] < in_parts
            if size > 1:
                best[numbered] = np.where(wins, costs[numbered], in_parts)
            words += spellings(self.symbols, first[wins], size)
            kept.append(costs[numbered][wins])
        return WordCosts(
            trie=trie_tables({word: value for value, word in enumerate(words, 1)}),
            costs=np.concatenate(kept).astype(np.float32),
        )
