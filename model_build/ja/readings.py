"""The recipe for the readings of `ja` that depend on neighbouring words."""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from model_build.ja import counters
from model_build.ja.dictionaries import Source, Tally, commonest, kanji_sounds, listed
from model_build.ja.fairness import alike
from model_build.ja.homographs import homographs
from model_build.ja.latin import latin_words
from model_build.ja.phrases import phrases
from model_build.ja.spoken import all_spoken, in_a_sentence, stand_ins
from model_build.recipe import Folders
from spacy_ws.engine.segmenter import Segmenter, model_of, with_sections
from spacy_ws.stages.kana.building import LONGEST_PHRASE, Phrase, Readings, build, with_marks
from spacy_ws.stages.kana.fitting import Example, fit_spans, fit_words
from spacy_ws.stages.lexicon.section import LexiconSection

WEIGHT_COUNT, MARK_BYTES = 1 << 19, 1 << 17
LISTED_WEIGHTS = {
    Source.OWN: 1,
    Source.COMMON: 0.3,
    Source.IN_DIGITS: 0.2,
    Source.EDICT: 0.04,
    Source.SUDACHI: 0.02,
}
PHRASE_WEIGHT = 3  # times those
_FRAMES = "{}の {}を {}は {}が {}に その{}だ。 は{}と の{}で 、{}も に{}、".split()


def with_readings(folders: Folders, model: Segmenter) -> Segmenter:
    data, spoken = folders.data, all_spoken(folders)
    of_text = [one.example for one in spoken]
    # A word with digits is read as a phrase, and says little of how its pieces sound elsewhere.
    without_digits = (word for word in listed(data) if not any(map(str.isdecimal, word)))
    of_words = [*of_text, *stand_ins(data, model, of_text), *_in_frames(data, without_digits, 1)]
    readings = Readings(
        counters.styles(),
        counters.cues(),
        kanji={kanji: _usual(own) for kanji, own in kanji_sounds(data).items()},
        words=homographs(data, model, of_words),
        latin=latin_words(),
    )
    # Phrases are for what a model without them would misread.
    first = fit_words(model, build(readings, WEIGHT_COUNT), of_words, alike)
    first = fit_spans(model, first, of_text, alike)
    found = phrases(folders, with_sections(model, first), readings.words, spoken)
    section = build(readings._replace(phrases=found), WEIGHT_COUNT)
    section = section.replace(word_weights=first.word_weights)
    of_spans = [*of_text, *_in_frames(data, _whole_words(data, found), PHRASE_WEIGHT)]
    section = fit_spans(model, section, of_spans, alike)
    lexicon = model_of(model).get(LexiconSection)
    return with_sections(model, with_marks(section, lexicon, MARK_BYTES))


def _usual(sounds: Tally) -> list[str]:
    """A clipped sound, as ガッ, is no guess to start with."""
    return sorted(commonest(sounds, 0.01), key=lambda sound: sound.endswith("ッ"))


def _whole_words(data: Path, found: Mapping[str, Sequence[Phrase]]) -> Iterator[str]:
    """The listed words that are phrases, or whose stems are."""
    stems = {key for key, own in found.items() if any(phrase.is_stem for phrase in own)}
    for word, (first, *_) in listed(data).items():
        if word[:-1] in stems if first.inflects else word in found:
            yield word


def _in_frames(data: Path, wanted: Iterable[str], weight: float) -> Iterator[Example]:
    """Those words that their most trusted dictionary reads in one way."""
    rng, words = random.Random(0), listed(data)
    for word in wanted:
        (reading, source, inflects), *others = words[word]
        is_clear = not others or others[0].source > source
        if is_clear and source in LISTED_WEIGHTS and 1 < len(word) <= LONGEST_PHRASE:
            frame = "{}。" if inflects else rng.choice(_FRAMES)
            yield in_a_sentence(data, word, reading, frame, weight * LISTED_WEIGHTS[source])
