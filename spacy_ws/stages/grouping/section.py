"""The section that holds a model's grouping."""

from spacy_ws.stages.grouping._grouping import (
    APART,
    BANDS,
    CUT_IT,
    JOIN_IT,
    LONG,
    RARE,
    SHAPE_COUNT,
    Grouping,
)
from spacy_ws.stages.names.section import NamesSection
from spacy_ws.storage.section import Array, Section, TrieTables, parameter, table, trie_field

__all__ = ["APART", "BANDS", "CUT_IT", "JOIN_IT", "LONG", "RARE", "SHAPE_COUNT", "GroupingSection"]

# The lanes of a row.
BEFORE, AFTER, ORDER, IS_COMMON, CLASS = 0, BANDS, 2 * BANDS, 2 * BANDS + 1, 2 * BANDS + 2
ROW_SIZE = CLASS + 1


class GroupingSection(Section):
    """Two fine words are joined where the weights for the gap between them sum to less than 0.

    A string's value in the trie is its row. Where the string is a word, the row has a weight for
    standing before a word of each band, and for standing after one. The bands are one unit, two,
    more, and rare: longer than one and not common, as given names are. Where the string is a run
    of words, the row has any order that a user gave, which overrules all weights, and a class.

                before            after                order  common  class
        图书     -40  10  25  15     0    5   0    0     0      1       0
        馆        90  70  60  80  -200 -610 -80 -300     0      1       0
        图书馆     0   0   0   0     0    0   0    0     0      0       3

    `weights` has a class's weights for a gap that the run starts, covers or ends at; then the same
    for a run on the path that takes the longest from left to right. `shapes` has one for each pair
    of a band and a kind of character on the left, and those on the right. So 图书|馆 scores
    -40 - 610, plus both weights of class 3 for covering, plus that of two Han before one Han.
    """

    prefix = "grouping"
    format_version = 2
    survives_training = True

    trie: TrieTables = trie_field()
    rows: Array = table("h")
    weights: Array = table("h")
    shapes: Array = table("h")
    is_on: bool = parameter(bool, "coarse")

    def open(self, names: NamesSection | None = None) -> Grouping:
        return Grouping(self, names.open() if names else None)
