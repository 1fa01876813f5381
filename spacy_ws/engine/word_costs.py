"""The section of the methods that give each word a cost, and take the cheapest path."""

from spacy_ws.engine._alternatives import Alternatives
from spacy_ws.engine._decoder import BOUNDARY, WordCostKernel
from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field

__all__ = ["BOUNDARY", "Alternatives", "WordCostKernel", "WordCosts"]


class WordCosts(Section):
    """A word with value v in the trie costs costs[v], and any other character costs[0].

    trie   山: 1, 山川: 2
    costs  15.0 4.2 6.1      so 山川 costs 6.1 whole, and 4.2 + 15.0 cut
    """

    prefix = "words"

    trie: TrieTables = trie_field()
    costs: Array = table("f")

    def open(self) -> WordCostKernel:
        return WordCostKernel(self)
