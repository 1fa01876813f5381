"""The sections that hold a user's own words: those that are forced, and hints."""

import re
from itertools import pairwise

from spacy_ws.engine._hints import Hints
from spacy_ws.engine._user_words import Patterns, UserWords
from spacy_ws.tables.section import Array, Section, TrieTables, table, trie_field
from spacy_ws.text.characters import fold

_FOLDED_LATER = re.compile("[\u00ad\u2060\u2e80-\u2eff]")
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
        return UserWords(self.refolded())

    def refolded(self) -> "UserWordsSection":
        """An older file may hold radicals or soft hyphens, which no folded text has now."""
        alphabet = "".join(map(chr, self.trie.codes))
        if not any(fold("a" + c) != "a" + c for c in _FOLDED_LATER.findall(alphabet)):
            return self
        from spacy_ws.engine.word_parsing import add_words

        words = [
            [key[start:end] for start, end in pairwise([0, *cuts, len(key)])]
            for key, cuts in self.cuts_of_words().items()
        ]
        return add_words(UserWordsSection, None, words) or self


class HintsSection(WordsSection):
    """In its trie, a letter shares its id with its other case, and 學 with 学."""

    prefix = "hints"
    format_version = 2

    def open(self) -> Hints:
        return Hints(self)
