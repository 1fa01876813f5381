"""Builds the tables of the pinyin stage, whose weights are still to be fitted."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from spacy_ws.stages.pinyin._pinyin import (
    IS_LAST,
    LONGEST_RUN,
    PRIOR_COUNT,
    PRIOR_SHIFT,
    SYLLABLE_COUNT,
)
from spacy_ws.stages.pinyin.section import PinyinSection
from spacy_ws.storage.trie import trie_tables
from spacy_ws.support.errors import InputError
from spacy_ws.text.spelling import key_of

WEIGHT_COUNT = 1 << 20
_PRIORS_PER_NAT = 1.5


def build(
    characters: Mapping[str, Mapping[str, float]],
    phrases: Mapping[str, Sequence[str]],
    weight_count: int = WEIGHT_COUNT,
    kind: type[PinyinSection] = PinyinSection,
) -> PinyinSection:
    """Syllables have tone digits, as xing2 has.

    A character has the share of each of its syllables, or 0 for one that it has only in phrases.
    Of phrases that are simplified alike, the first is kept.
    """
    names = sorted({syllable for shares in characters.values() for syllable in shares})
    if len(names) > SYLLABLE_COUNT:
        raise InputError(f"a model can hold at most {SYLLABLE_COUNT:,} different syllables")
    numbers = {name: number for number, name in enumerate(names)}
    items = {}
    for character, shares in characters.items():
        likeliest = sorted(shares, key=lambda name: -shares[name])[:LONGEST_RUN]
        items[character] = [numbers[one] | _prior(shares[one]) << PRIOR_SHIFT for one in likeliest]
    polyphones = {key_of(one, "zh") for one, shares in characters.items() if len(shares) > 1}
    for phrase, syllables in phrases.items():
        key = key_of(phrase, "zh")
        if 1 < len(key) == len(syllables) <= LONGEST_RUN and polyphones.intersection(key):
            items.setdefault(key, [numbers[syllable] for syllable in syllables])

    runs, values = [IS_LAST], {}
    starts: dict[tuple[int, ...], int] = {}
    for key, (*others, last) in items.items():
        values[key] = starts.setdefault((*others, last), len(runs))
        if values[key] == len(runs):
            runs += [*others, last | IS_LAST]
    spellings = "".join(kind.spelled(name).ljust(kind.spelling_size, "\0") for name in names)
    return kind(
        trie=trie_tables(values),
        runs=np.array(runs, np.uint16),
        spellings=np.array(list(map(ord, spellings)), np.uint16),
        weights=np.zeros(weight_count, np.int8),
    )


def spellings_of(section: PinyinSection) -> list[str]:
    rows = np.reshape(section.spellings, (-1, section.spelling_size)).tolist()
    return ["".join(map(chr, filter(None, row))) for row in rows]


def _prior(share: float) -> int:
    """The greatest for a character's only reading, and at least 1 for any that it has by itself."""
    return max(PRIOR_COUNT - 1 + round(_PRIORS_PER_NAT * math.log(share)), 1) if share else 0
