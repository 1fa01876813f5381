"""The section that holds a user's own words."""

from spacy_ws.engine._user_words import UserWords
from spacy_ws.tables.section import Array, Section, TrieTables, table, trie_field

Cuts = tuple[int, ...]


class UserWordsSection(Section):
    """A word with value v in the trie is cut at splits[split_ends[v - 1]:split_ends[v]].

    For "Star Pay" and ("東京", "都庁"):

        trie        Star Pay: 1, 東京都庁: 2
        split_ends  0 0 1
        splits      2
    """

    prefix = "user"
    survives_training = True

    trie: TrieTables = trie_field()
    split_ends: Array = table("I")
    splits: Array = table("B")

    def open(self) -> UserWords:
        return UserWords(self)

    def cuts_of_words(self) -> dict[str, Cuts]:
        ends, stored = self.split_ends.tolist(), self.open().trie.items()
        return {key: tuple(self.splits[ends[v - 1] : ends[v]]) for key, v in stored.items()}
