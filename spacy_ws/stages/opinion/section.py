"""The section that holds a pointwise model's second opinion."""

from typing import TYPE_CHECKING

from spacy_ws.storage.section import Array, Section, TrieTables, parameter, table, trie_field
from spacy_ws.support.errors import ModelError

if TYPE_CHECKING:
    from spacy_ws.stages.opinion._opinion import Opinion


class OpinionSection(Section):
    """A network of two layers gives a new score to each free gap whose own is within `doubt` of 0.

    A gap has slots, which _context.pyx describes, and each slot picks a row of embeddings:

        12 characters       `characters`, by the character's id in the trie
         5 strings          `words`, by the string's value in the trie
         7 scores           `bands`
         7 strings, thrice  `kinds`, by each of the `traits` of the string's class in the kernel,
                            or by its length if it is no word there

    Each row is multiplied by its slot's matrix in `projections`, and rounded to bytes. Then:

        first   = relu(first_bias + the sum of those rows)
        second  = relu((second @ first >> SECOND_SHIFT) + second_bias)
        score   = (output[:-2] @ second + output[-2] * the old score >> OUTPUT_SHIFT) + output[-1]

    `taught` has the strings that a user's terms and corrections were about. The network leaves
    the gaps inside them alone, and for a term those at its edges too.
    """

    prefix = "opinion"
    format_version = 4

    trie: TrieTables = trie_field()
    characters: Array = table("b")
    words: Array = table("b")
    bands: Array = table("b")
    kinds: Array = table("b")
    traits: Array = table("H")
    projections: Array = table("h")
    first_bias: Array = table("b")
    second: Array = table("b")
    second_bias: Array = table("h")
    output: Array = table("h")
    taught: TrieTables = trie_field("opinion.taught")
    doubt: int = parameter(int, "doubt")
    is_on: bool = parameter(bool, "precise")

    def validate(self) -> None:
        if not 0 <= self.doubt <= 0x7FFF:
            raise ModelError("its doubt is out of range")

    def open(self) -> "Opinion":
        from spacy_ws.stages.opinion._opinion import Opinion

        return Opinion(self)
