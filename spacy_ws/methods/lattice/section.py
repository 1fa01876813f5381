"""The sections of a lattice model, which also has a pointwise one."""

from spacy_ws.methods.lattice._counts import CountModel
from spacy_ws.storage.section import Array, Section, TrieTables, parameter, table, trie_field
from spacy_ws.support.errors import ModelError


class LatticeSection(Section):
    """Word w, its value in the trie, may take tags[words[w - 1].tags_end:words[w].tags_end].

    Numbers below FIRST_WORD stand for unknown words, by their first and last kind. If 山 is word
    122, and the unknown words before it end at 130:

        words[122]   tags_end 132, listing 0, in_corpus 1
        tags         ... 1 3
        tag_names    "", "N-common", "P", "N-name"
        views        0 0   1 1   2 2   1 3      each tag at two levels: N or P, then in full
        proper       0     0     0     1

    `weights` is a weight table, whose keys are those of _templates.pyx.
    """

    prefix = "lattice"

    trie: TrieTables = trie_field()
    words: Array = table("I")
    tags: Array = table("H")
    views: Array = table("H")
    proper: Array = table("B")
    weights: Array = table("I")
    tag_names: list[str] = parameter(list, "tags")
    view_count: int = parameter(int)
    boundary_weight: float = parameter(float)  # for each step of the pointwise score
    # Gaps whose pointwise score is further from 0 than these are not searched.
    sure_score: int = parameter(int)
    sure_katakana_score: int = parameter(int)
    # From the language's record. The second is stored only where it differs from the first.
    unknown_runs: bool = parameter(bool, "is_japanese")
    katakana_loanwords: bool | None = parameter(bool, is_optional=True)

    def validate(self) -> None:
        names = self.tag_names
        if len(names) != len(self.proper) or not all(isinstance(name, str) for name in names):
            raise ModelError("its tags do not match its tables")
        if not 0 <= self.boundary_weight < 1e6:
            raise ModelError("the boundary weight is out of range")

    def has_katakana_loanwords(self) -> bool:
        return self.unknown_runs if self.katakana_loanwords is None else self.katakana_loanwords


class Counts(Section):
    """Log counts of words and pairs, above the floor that unseen ones get.

    trie      ice: 1, cream: 2
    unigrams  0 2.7 2.0
    bigrams   a weight table, with 2.0 at the pair (1, 2)
    """

    trie: TrieTables = trie_field()
    unigrams: Array = table("f")
    bigrams: Array = table("I")

    def open(self) -> CountModel:
        return CountModel(self)


class SourceCounts(Counts):
    """In the corpus's language."""

    prefix = "source"


class EnglishCounts(Counts):
    prefix = "english"
