"""Estimates the joint source-channel model: a trigram model over aligned units."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from spacy_ws.methods.lattice.transliteration._aligner import Aligner
from spacy_ws.methods.lattice.transliteration._search import syllable_keys
from spacy_ws.methods.lattice.transliteration.section import TransliterationSection
from spacy_ws.storage.weight_table import pack_weights, pair_table
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import fold
from spacy_ws.training.smoothing import cost, discount_pairs

ROUNDS = 8
# Lists of pairs hold some translations, which align badly.
WORST_SHARE = 0.1
MOST_UNITS = 60_000
LONGEST_WORD = 30


def english_key(text: str) -> str:
    """Lower case, without accents."""
    decomposed = unicodedata.normalize("NFKD", text.lower())
    return text.lower() if text.isascii() else re.sub("[\u0300-\u036f]", "", decomposed)


def learn_transliteration(pairs: Iterable[tuple[str, str]]) -> TransliterationSection:
    syllable_of: dict[int, int] = {}
    aligned = _align(pairs, syllable_of)
    # A unit seen once in a large list is nearly always a misalignment.
    counts = Counter(unit for units in aligned for unit in units)
    least = 2 if len(aligned) > 1000 else 1
    units = sorted(unit for unit, count in counts.most_common(MOST_UNITS) if count >= least)
    number_of = {unit: number for number, unit in enumerate(units, 1)}
    usable = (one for one in aligned if all(unit in number_of for unit in one))
    sequence = np.array([n for one in usable for n in (0, 0, *map(number_of.get, one))] + [0])

    keys = np.array([0, *units], np.uint64)
    syllables = np.arange(len(syllable_of) + 1)
    return TransliterationSection(
        syllables=pack_weights(np.array(list(syllable_of), np.uint64), syllables[1:].astype("f")),
        unit_ends=np.searchsorted(keys >> 32, syllables, "right").astype(np.uint32),
        letters=keys.astype(np.uint32),
        **_trigram_costs(sequence, len(keys)),
    )


def _align(pairs: Iterable[tuple[str, str]], syllable_of: dict[int, int]) -> list[list[int]]:
    aligner, count = Aligner(), 0
    with progress("Aligning transliterations", ROUNDS) as advance:
        for source, english in pairs:
            letters = re.sub(r"[-'.\s]", "", english_key(english))
            if re.fullmatch("[a-z]+", letters) and max(len(source), len(letters)) <= LONGEST_WORD:
                keys = syllable_keys(fold(source))
                numbers = [syllable_of.setdefault(key, len(syllable_of) + 1) for key in keys]
                aligner.add(numbers, letters.encode())
                count += 1
        for _ in range(ROUNDS):
            aligner.iterate()
            advance(1)
    best = sorted(filter(None, map(aligner.best, range(count))), key=lambda found: found[1])
    if not best:
        raise InputError("no usable transliteration; expected lines such as レッド<TAB>red")
    return [units for units, _ in best[int(WORST_SHARE * len(best)) :]]


def _trigram_costs(sequence: np.ndarray, size: int) -> dict[str, Any]:
    """Kneser-Ney. Two zeros stand before each word, and the first of them ends the last one."""
    is_event = (sequence[2:] != 0) | (sequence[1:-1] != 0)
    history, unit = (sequence[:-2] << 16 | sequence[1:-1])[is_event], sequence[2:][is_event]
    histories, history_number = np.unique(history, return_inverse=True)
    triples = discount_pairs(history_number, unit, len(histories))
    middle = histories[triples.left] & 0xFFFF
    pairs = discount_pairs(middle, triples.right, size)

    unigram = np.bincount(pairs.right, minlength=size) + 0.1
    unigram /= unigram.sum()
    bigram = pairs.kept + pairs.backoff[pairs.left] * unigram[pairs.right]
    within = np.searchsorted(pairs.left << 32 | pairs.right, middle << 32 | triples.right)
    trigram = triples.kept + triples.backoff[triples.left] * bigram[within]
    return {
        "unigrams": cost(unigram),
        "backoffs": cost(pairs.backoff),
        "bigrams": pair_table(pairs.left, pairs.right, cost(bigram)),
        "trigrams": pair_table(histories[triples.left], triples.right, cost(trigram)),
        "trigram_backoffs": pair_table(histories >> 16, histories & 0xFFFF, cost(triples.backoff)),
    }
