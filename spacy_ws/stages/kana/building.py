"""Builds the tables of the kana stage, whose weights are still to be fitted."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.stages.kana._offers import LONGEST_PHRASE as LONGEST_PHRASE
from spacy_ws.stages.kana._sounds import (
    IS_STEM,
    IS_TIED,
    OVERRULES,
    SOURCE_SHIFT,
    TAUGHT,
    phrase_marks,
    reading_mark,
)
from spacy_ws.stages.kana.counting import Style, style_tables
from spacy_ws.stages.kana.runs import Item, RunWriter
from spacy_ws.stages.kana.section import KanaSection
from spacy_ws.stages.lexicon.packing import Packer
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.storage.trie import Trie, trie_tables


class Homograph(NamedTuple):
    readings: Mapping[str, int]  # each with its source, which is any number from 1 to 31
    is_tied: bool = False  # its lemmas are read differently, so the tagger must choose
    overrules: bool = False  # its one reading is right, whatever the tagger says


class Phrase(NamedTuple):
    sounds: Sequence[str]  # of each character
    source: int
    is_stem: bool = False


class Readings(NamedTuple):
    """Keys are folded."""

    styles: Sequence[Style]
    cues: Sequence[str] = ()
    kanji: Mapping[str, Sequence[str]] = {}  # the sounds of each, from its usual one in compounds
    words: Mapping[str, Homograph] = {}
    phrases: Mapping[str, Sequence[Phrase]] = {}
    latin: Mapping[str, str] = {}  # as _latin.pyx reads them


def build(readings: Readings, weight_count: int) -> KanaSection:
    runs = RunWriter()
    cells, counters = style_tables(readings.styles, runs)
    words = {key: runs.add(_items_of(word)) for key, word in readings.words.items()}
    for kanji, sounds in readings.kanji.items():
        words[f"{kanji} "] = runs.add([(0, [sound]) for sound in sounds])
    for word, reading in readings.latin.items():
        words[f" {word}"] = runs.add([(0, [reading])])
    phrases = {
        key: runs.add([(p.source << SOURCE_SHIFT | IS_STEM * p.is_stem, p.sounds) for p in own])
        for key, own in readings.phrases.items()
    }
    return KanaSection(
        runs=runs.finished(),
        words=trie_tables(words),
        phrases=trie_tables(phrases),
        counters=trie_tables(counters),
        cues=trie_tables({cue[::-1]: 1 for cue in readings.cues}),
        marks=b"\xff",
        styles=np.array(cells, np.uint32),
        word_weights=np.zeros(weight_count, np.int8),
        span_weights=np.zeros(weight_count, np.int8),
    )


def _items_of(word: Homograph) -> list[Item]:
    flags = IS_TIED * word.is_tied | OVERRULES * word.overrules
    return [(source << SOURCE_SHIFT | flags, [kana]) for kana, source in word.readings.items()]


def with_marks(section: KanaSection, lexicon: LexiconSection, size: int) -> KanaSection:
    """It reads the same, but faster. `size` is a number of bytes."""
    sounds, packer = section.sounds(lexicon), Packer(lexicon)
    phrases = Trie(section.phrases, len(section.runs)).items()
    marks = [mark for phrase in phrases for mark in phrase_marks(phrase)]
    for word in Trie(section.words, len(section.runs)).items():
        listing = packer.get(word)
        readings = {one.reading for one in listing.analyses} if listing else set()
        doubtful = (one for one in readings if one and [one] != sounds.listed(word))
        marks += [reading_mark(word, reading) for reading in doubtful]
    bits = np.zeros(8 * size, bool)
    bits[np.array(marks, np.int64) % len(bits)] = True
    return section.replace(marks=np.packbits(bits, bitorder="little"))


def with_taught(section: KanaSection, keys: Iterable[str]) -> KanaSection:
    """These words keep the tagger's readings, unless they are numbers or counters."""
    words = Trie(section.words, len(section.runs)).items()
    return section.replace(words=trie_tables(words | dict.fromkeys(keys, TAUGHT)))
