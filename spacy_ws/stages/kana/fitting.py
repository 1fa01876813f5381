"""Fits the weights of the kana stage: first those for words, and then those for spans."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.stages.kana.section import KanaSection
from spacy_ws.storage.chooser import Chooser
from spacy_ws.support.progress import progress
from spacy_ws.training.choices import Choices, recorded

# How large each feature's weights may be expected to be, in the order of their .pyx files.
WORD_SPREADS = [1.5, 1.5, 0.7, 1, 1, 0.5, 2, 2, 1, 1, 1, 1, 1, 0.5, 0.7, 0.5, 0.7, 0.5, 2, 1]
SPAN_SPREADS = [2, 1, 0.5, 0.5, 2.5, 1.5, 1, 1.5, 0.7, 0.7, 1.5, 1.5, 1, 0.7]
ROUNDS = 120

Alike = Callable[[str], str]  # gives the same for readings that count as equal
Option = Sequence[tuple[int, str]]  # the end and reading of each of its words


class Example(NamedTuple):
    text: str
    sounds: Sequence[str | None]  # of each character; None if that is unknown
    weight: float = 1


def fit_words(
    base: Segmenter, section: KanaSection, examples: Iterable[Example], alike: Alike = str
) -> KanaSection:
    """`base` cuts and tags the examples, as it will cut and tag the text to read."""
    choices = _choices(with_sections(base, section), section.word_chooser, examples, alike)
    weights = choices.fitted(WORD_SPREADS, len(section.word_weights), ROUNDS)
    return section.replace(word_weights=weights)


def fit_spans(
    base: Segmenter, section: KanaSection, examples: Iterable[Example], alike: Alike = str
) -> KanaSection:
    choices = _choices(with_sections(base, section), section.span_chooser, examples, alike)
    weights = choices.fitted(SPAN_SPREADS, len(section.span_weights), ROUNDS)
    return section.replace(span_weights=weights)


def _choices(
    reader: Segmenter, chooser: Chooser, examples: Iterable[Example], alike: Alike
) -> Choices:
    choices = Choices()
    with progress("Finding the options of readings"):
        for text, sounds, weight in examples:
            for start, options, cells in recorded(chooser, partial(reader.tokens, text)):
                if None not in sounds[start : options[0][-1][0]]:
                    choices.add(cells, _are_right(options, start, sounds, alike), weight)
    return choices


def _are_right(
    options: Sequence[Option], start: int, sounds: Sequence[str | None], alike: Alike
) -> list[bool]:
    """Those that read the whole span right, or failing that, the most of its words."""

    def heard(start: int, end: int) -> str:
        return alike("".join(filter(None, sounds[start:end])))

    ends = [end for end, _ in options[0]]
    whole = heard(start, ends[-1])
    are_right = [alike("".join(kana for _, kana in option)) == whole for option in options]
    if any(are_right) or len(ends) == 1:
        return are_right
    wanted = list(map(heard, [start, *ends], ends))
    counts = [
        sum(alike(kana) == right for (_, kana), right in zip(option, wanted, strict=True))
        for option in options
    ]
    return [count == max(counts) for count in counts]
