"""Builds the table of the senses stage, and fits its weights."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.stages.senses._senses import MOST_SENSES
from spacy_ws.stages.senses.section import SensesSection
from spacy_ws.storage.trie import Trie, trie_tables
from spacy_ws.support.progress import progress
from spacy_ws.training.choices import Choices, recorded

# How large each feature's weights may be expected to be, in the order of _senses.pyx.
SPREADS = [2, 1, 1, 1, 1.5, 1, 1, 2.5, 1, 0.7, 1, 0.5]
ROUNDS = 80


class Example(NamedTuple):
    text: str
    offset: int  # of its verb
    right: Collection[int]  # ranks among that word's entries
    weight: float = 1


def build(offered: Mapping[str, Iterable[int]], size: int) -> SensesSection:
    """Each word has the ranks of its entries that are verbs."""
    bits = {word: sum(1 << k for k in own if k < MOST_SENSES) for word, own in offered.items()}
    choices = {word: own for word, own in bits.items() if own.bit_count() > 1}
    return SensesSection(trie=trie_tables(choices), weights=np.zeros(size, np.int8))


def fit(base: Segmenter, section: SensesSection, examples: Iterable[Example]) -> SensesSection:
    """`base` cuts and tags the examples, as it will cut and tag the text to label."""
    reader, choices = with_sections(base, section), Choices()
    with progress("Finding the options of verbs"):
        for text, at, right, weight in examples:
            for offset, ranks, cells in recorded(section.chooser, partial(reader.tokens, text)):
                if offset == at:
                    choices.add(cells, [rank in right for rank in ranks], weight)
    return section.replace(weights=choices.fitted(SPREADS, len(section.weights), ROUNDS))


def without_words(section: SensesSection, keys: Collection[str]) -> SensesSection:
    """Those keep the tagger's entries."""
    words = Trie(section.trie, 1 << MOST_SENSES).items()
    return section.replace(trie=trie_tables({k: v for k, v in words.items() if k not in keys}))
