"""The sections that hold a user's own words: those that are forced, hints, and their labels."""

from spacy_ws.stages.lexicon.section import WordTable
from spacy_ws.stages.user_words._forced import Patterns, UserWords
from spacy_ws.stages.user_words._hints import Hints
from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field

Cuts = tuple[int, ...]


class WordsSection(Section):
    """A word with value v in the trie is cut at splits[split_ends[v - 1]:split_ends[v]].

    For "Star Pay" and ("東京", "都庁"):

        trie        Star Pay: 1, 東京都庁: 2
        split_ends  0 0 1
        splits      2
    """

    survives_training = True

    trie: TrieTables = trie_field()
    split_ends: Array = table("I")
    splits: Array = table("B")

    def cuts_of_words(self) -> dict[str, Cuts]:
        ends, stored = self.split_ends.tolist(), Patterns(self).trie.items()
        return {key: tuple(self.splits[ends[v - 1] : ends[v]]) for key, v in stored.items()}


class UserWordsSection(WordsSection):
    prefix = "user"

    def open(self) -> UserWords:
        return UserWords(self)


class HintsSection(WordsSection):
    """In its trie, a letter shares its id with its other case, and 學 with 学."""

    prefix = "hints"
    format_version = 2

    def open(self) -> Hints:
        return Hints(self)


class UserLabelsSection(WordTable):
    """A user word has one entry for each piece, whose edits are whole strings.

    One that is open is a hint, and matches in any case. `pos` has what the user gave, or 0.
    """

    prefix = "labels"
