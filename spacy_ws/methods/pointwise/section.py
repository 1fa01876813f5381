"""The section of a pointwise model."""

from spacy_ws.methods.pointwise._kernel import ROW_SIZE, PointwiseKernel
from spacy_ws.storage.section import Array, Section, TrieTables, parameter, table, trie_field
from spacy_ws.support.errors import ModelError

__all__ = ["ROW_SIZE", "PointwiseSection"]


class PointwiseSection(Section):
    """A string's value in the trie is its row: what finding it adds to the gaps around it.

    Lane k of a row is for the gap k - REACH units after the string's start, and the last lane is
    the string's class as a word. With 図書 at units 5 and 6:

        gap   3   4    5    6    7   8   9 | class
        row   0  12  310 -640  200  -8   0 | 17

    `kind_rows` has such a row for each trigram of kinds, with the bias in it. Words of one class
    share `weights` (for a gap that the word starts, covers or ends at; then the same on the
    cheapest path of words), a length, and a cost on that path. Class 0 is "no word". The first
    three weights of a short word are already added into its row.
    """

    prefix = "pointwise"

    trie: TrieTables = trie_field()
    rows: Array = table("h")
    kind_rows: Array = table("h")
    weights: Array = table("h")
    lengths: Array = table("B")
    costs: Array = table("B")
    # sigmoid(slope * score) is the probability of a cut. A lattice model has no use for it.
    slope: float | None = parameter(float, is_optional=True)

    def validate(self) -> None:
        if self.slope is not None and not 0 < self.slope < 1000:
            raise ModelError("its calibration is out of range")

    def open(self) -> PointwiseKernel:
        return PointwiseKernel(self)
