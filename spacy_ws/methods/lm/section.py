"""The section of a bigram language model. A unigram one is just `WordCosts`."""

from spacy_ws.methods.lm._bigram import BigramKernel
from spacy_ws.storage.section import Array, Section, TrieTables, parameter, table, trie_field


class BigramSection(Section):
    """Costs are negative log probabilities. A word's state is its value in the trie.

    If 山 is 2 and 川 is 3, then 川 after 山 costs word_pairs[2, 3] if they were seen together, and
    else neighbours[2].backoff + neighbours[3].unigram. Any unknown word has the state 1, and also
    pays for its spelling. With the trie's character ids for 海 and 辺, that of 海辺 is

        letters[海].first + letter_pairs[海, 辺] + letters[辺].last

    and an unseen pair of letters backs off to `kind_pairs`. The records are in _bigram.pyx.
    """

    prefix = "lm"

    trie: TrieTables = trie_field("words")
    neighbours: Array = table("Q")
    word_pairs: Array = table("I")
    letters: Array = table("f")
    letter_pairs: Array = table("I")
    kind_pairs: Array = table("f")
    longest_unknown: int = parameter(int)

    def open(self) -> BigramKernel:
        return BigramKernel(self)
