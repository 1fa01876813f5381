"""The section of an AIC model."""

from spacy_ws.methods.aic._kernel import AICKernel
from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field


class AICSection(Section):
    """An n-gram's value in the trie is its row of `counts`: how often the gap 0, 1, 2 or 3 units
    before its end was cut, and was not. From the corpus 山|と|川 and 山|とい, the row of 山と is

        gap      after と   山|と   before 山
        counts   1 1        2 0     0 0         0 0

    `totals` has the same two numbers for all gaps. `weights` has one for each feature of the nine
    contingency tables of a gap, and then the bias.
    """

    prefix = "aic"

    trie: TrieTables = trie_field()
    counts: Array = table("I")
    totals: Array = table("I")
    weights: Array = table("f")

    def open(self, is_wide: bool) -> AICKernel:
        return AICKernel(self, is_wide)
