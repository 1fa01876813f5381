"""Fits the weights of the pinyin stage."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple

from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.stages.pinyin.building import spellings_of
from spacy_ws.stages.pinyin.section import PinyinSection
from spacy_ws.support.progress import progress
from spacy_ws.training.choices import Choices, recorded

# How large the weights of each feature may be expected to be, in the order of _pinyin.pyx. A rare
# polyphone has few examples, so the character itself and the votes count for more than its context.
SPREADS = [6, 1, 2, 3, 2.5, 2.5, 0.5, 0.5, 1, 0.7, 0.7, 1, 1, 0.7, 0.7, 6, 3, 3, 3]


class Example(NamedTuple):
    text: str
    syllables: Mapping[int, str]  # of the characters at some offsets, with tone digits
    weight: float = 1


def choices_in(base: Segmenter, section: PinyinSection, examples: Iterable[Example]) -> Choices:
    """`base` cuts and tags the examples, as it will cut and tag the text to read."""
    reader, spellings, choices = with_sections(base, section), spellings_of(section), Choices()
    with progress("Finding the options of polyphones"):
        for text, syllables, weight in examples:
            for offset, options, cells in recorded(section.chooser, partial(reader.tokens, text)):
                if offset in syllables:
                    right = section.spelled(syllables[offset])
                    choices.add(cells, [spellings[one] == right for one in options], weight)
    return choices


def fit(section: PinyinSection, choices: Choices) -> PinyinSection:
    return section.replace(weights=choices.fitted(SPREADS, len(section.weights)))
