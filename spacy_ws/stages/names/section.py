"""The section that holds a name finder."""

from spacy_ws.stages.names._names import NameFinder
from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field


class NamesSection(Section):
    """A run of two or more fine words is a name if the weights of its features sum to more than 0.

    A string's value in the trie is a set of bits. A character may start a name, or be one of
    those that spell foreign names. A word may be common, or be barred from names, which spares
    most runs from being scored. A run must start as a name does, and be short or mostly foreign:

        words    记者  曾     春蕾  说      。
        bits     barred starts none  barred
        runs           曾 春蕾               scores 4.1, so it is a name

    The features are the run's characters, their pairs, its words, the way that it is cut, and the
    word on each side. Each hashes to a place in `weights`, so the table holds no names. Of two
    names that overlap, the one with the greater sum stays.
    """

    prefix = "names"
    format_version = 3
    survives_training = True

    trie: TrieTables = trie_field()
    weights: Array = table("b")

    def open(self) -> NameFinder:
        return NameFinder(self)
