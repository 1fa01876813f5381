"""The section that holds the verbs that are written alike, and the weights to choose by."""

from functools import cached_property
from typing import TYPE_CHECKING

from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field

if TYPE_CHECKING:
    from spacy_ws.engine.plan import Labeller
    from spacy_ws.storage.chooser import Chooser


class SensesSection(Section):
    """A verb may get another of its entries than the tagger's, and so another lemma and reading.

    A word's value in the trie has a bit for each of its entries that is on offer. The choice is
    made only if the tagger's entry is one of those, and the tag stays the tagger's.

    Features of what comes before go by an entry's norm. So よん and よみ both know that 本を suits
    読む, where the tagger would have to see it with each of them.
    """

    prefix = "senses"
    format_version = 3
    survives_training = True

    trie: TrieTables = trie_field()
    weights: Array = table("b")

    @cached_property
    def chooser(self) -> "Chooser":
        from spacy_ws.stages.senses._senses import CELL_COUNT
        from spacy_ws.storage.chooser import Chooser

        return Chooser(self.weights, CELL_COUNT)

    def open(self, lexicon: LexiconSection) -> "Labeller":
        from spacy_ws.engine.fields import pos_number
        from spacy_ws.stages.senses._senses import Senses

        return Senses(self, lexicon.reader, pos_number("VERB"))
