"""The section that holds what a Japanese reading depends on, beyond the word's own entry."""

from functools import cached_property
from typing import TYPE_CHECKING

from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field

if TYPE_CHECKING:
    from spacy_ws.engine.plan import Labeller
    from spacy_ws.stages.kana._sounds import Sounds
    from spacy_ws.storage.chooser import Chooser


class KanaSection(Section):
    """Two choices follow the tagger's. Each goes to the option whose weights sum highest.

    First a word in `words` gets one of its listed readings, or keeps the tagger's. Then, from left
    to right, a span of words may be read as a key of `phrases`, or as a number and its counter.

    A value in those two tries is the offset of an item in `runs`, where more items may follow it.
    An item is a head, a length, and a byte for each Katakana. The head has flags, of which the
    lowest says that another item follows. In a phrase, the top bit of a byte ends the sound of a
    character, shown here by a dot, so that the reading can be shared out wherever the cuts fall:

        words      方          ホウ    カタ    ガタ
                   "方 "       ホウ    カタ    ポウ       a space marks the sounds of a kanji,
                   " zoom"     ズーム                     or comes before a Latin word
        phrases    保険会社    ホ.ケン.ガイ.シャ.

    `runs` ends in so many zeros that any offset before them is safe to follow.

    `marks` only saves time. It has a bit for each start of a phrase, and for each word with a
    reading from the tagger that might not stand. Most words have neither, and skip the tries.

    A number is a row of elements, such as 三, 百 and the decimal point. `styles` has a row for each
    element, and then for each way to read a counter. Its columns are the element that comes before,
    none, some whole values, and whether the next row is the same counter's. A cell is the offset of
    two items, or 0 if the style does not apply. The first item is a new ending for the number, and
    its head says how many kana that replaces. The second is the sound of the row's own text:

                 after 三      after 六         the whole value 1
        百       -, ビャク     1 ッ, ピャク
        人       -, ニン       -, ニン          ヒト, リ

    A value in `counters` is a counter's first row. A space and a kana lead to the styles for any
    word whose reading starts with that kana. `cues` has, backwards, words that come before a code.
    """

    prefix = "kana"
    format_version = 3
    survives_training = True

    runs: Array = table("B")
    words: TrieTables = trie_field("kana.words")
    phrases: TrieTables = trie_field("kana.phrases")
    counters: TrieTables = trie_field("kana.counters")
    cues: TrieTables = trie_field("kana.cues")
    marks: Array = table("B")
    styles: Array = table("I")
    word_weights: Array = table("b")
    span_weights: Array = table("b")

    @cached_property
    def word_chooser(self) -> "Chooser":
        from spacy_ws.stages.kana._homographs import CELL_COUNT
        from spacy_ws.storage.chooser import Chooser

        return Chooser(self.word_weights, CELL_COUNT)

    @cached_property
    def span_chooser(self) -> "Chooser":
        from spacy_ws.stages.kana._spans import CELL_COUNT
        from spacy_ws.storage.chooser import Chooser

        return Chooser(self.span_weights, CELL_COUNT)

    def sounds(self, lexicon: LexiconSection) -> "Sounds":
        from spacy_ws.stages.kana._sounds import Sounds

        return Sounds(self, lexicon.reader)

    def open(self, lexicon: LexiconSection) -> "list[Labeller]":
        from spacy_ws.stages.kana._homographs import Homographs
        from spacy_ws.stages.kana._latin import Latin
        from spacy_ws.stages.kana._repeats import Repeats
        from spacy_ws.stages.kana._spans import Spans

        sounds = self.sounds(lexicon)
        return [Homographs(self, sounds), Latin(sounds), Spans(self, sounds), Repeats(sounds)]
