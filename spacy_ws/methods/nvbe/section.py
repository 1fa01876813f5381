"""The section of the nVBE baseline. nVBE itself ends in `WordCosts`."""

from spacy_ws.storage.section import Section, TrieTables, trie_field


class RisesSection(Section):
    """A string's value has RISES_RIGHT if its branching entropy rises at its end, and RISES_LEFT
    if at its start. With 学校: 1 and 先生: 3, the text の学校の先生が is cut as の学校|の|先生|が.
    """

    prefix = "words"

    trie: TrieTables = trie_field()
