"""The section of the transliteration model."""

from spacy_ws.methods.lattice._counts import CountModel
from spacy_ws.methods.lattice.transliteration._search import Transliterator
from spacy_ws.storage.section import Array, Section, table


class TransliterationSection(Section):
    """A trigram model over units, each a syllable with the English letters that it stands for.

        syllables  a weight table, with レ: 1 and ド: 2
        unit_ends  1 3 4            so レ has units 1 and 2, and ド has unit 3
        letters    - le re d        five bits a letter; unit 0 is the edge of a word

    The rest are costs by unit: `unigrams`, `bigrams` and `trigrams`, and those of backing off
    from a history of one unit and of two.
    """

    prefix = "jsc"

    syllables: Array = table("I")
    unit_ends: Array = table("I")
    letters: Array = table("I")
    unigrams: Array = table("f")
    bigrams: Array = table("I")
    trigrams: Array = table("I")
    backoffs: Array = table("f")
    trigram_backoffs: Array = table("I")

    def open(self, english: CountModel) -> Transliterator:
        return Transliterator(self, english)
