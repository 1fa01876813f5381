"""The section that holds the pinyin of characters and phrases, and the weights to choose it by."""

from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field

if TYPE_CHECKING:
    from spacy_ws.engine.plan import Labeller
    from spacy_ws.storage.chooser import Chooser


class PinyinSection(Section):
    """Each Han character gets the one of its syllables whose weights have the greatest sum.

    A string's value in the trie is its first item in `runs`, and its items end at one marked last.
    An item is a syllable's number and a prior. A character, as it is written, has an item for each
    way to read it. A phrase, in simplified characters, has one for each of its characters:

        行      xíng, prior 9    háng, prior 5, last
        友      yǒu, prior 10    you, prior 0, last
        银行    yín              háng, last
        朋友    péng             you, last

    Each phrase that is found in the text votes for its syllables. A vote has a kind, which tells
    how the phrase lies among the words. A syllable with prior 0 is on offer only if it has a vote.

    A feature of the context, such as the character and the word after it, hashes to a site in
    `weights`, and a syllable's weight lies at the site plus its number. Features of the votes
    and of the prior have one weight for all syllables, so they serve characters without examples.

    `spellings` has a row of code points for each syllable, padded with 0.
    """

    prefix = "pinyin"
    format_version = 3
    survives_training = True
    spelling_size: ClassVar[int] = 6  # zhuàng
    needs_tagger: ClassVar[bool] = True

    trie: TrieTables = trie_field()
    runs: Array = table("H")
    spellings: Array = table("H")
    weights: Array = table("b")

    @staticmethod
    def spelled(numbered: str) -> str:
        """A syllable as readings have it, from the form with a tone digit."""
        from spacy_ws.stages.pinyin.syllables import with_tone_mark

        return with_tone_mark(numbered)

    @cached_property
    def chooser(self) -> "Chooser":
        from spacy_ws.stages.pinyin._pinyin import CELL_COUNT
        from spacy_ws.storage.chooser import Chooser

        return Chooser(self.weights, CELL_COUNT)

    def open(self) -> "Labeller":
        from spacy_ws.stages.pinyin._pinyin import Pinyin

        return Pinyin(self)


class JyutpingSection(PinyinSection):
    """The same for Cantonese. The size of a word stands in for its part of speech."""

    prefix = "jyutping"
    format_version = 4
    spelling_size = 7  # gwaang2
    needs_tagger = False

    @staticmethod
    def spelled(numbered: str) -> str:
        from spacy_ws.stages.pinyin.syllables import checked_jyutping

        return checked_jyutping(numbered)
