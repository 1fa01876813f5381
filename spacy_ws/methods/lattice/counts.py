"""Builds a `Counts` section from unigram and bigram counts."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.methods.lattice.section import Counts
from spacy_ws.storage.trie import MAX_KEY_LENGTH, trie_tables
from spacy_ws.storage.weight_table import pair_table
from spacy_ws.support.errors import InputError

# An unseen word or pair is taken to be this much rarer, in nats, than the rarest one seen.
FLOOR_MARGIN = 2.0


def count_section(
    kind: type[Counts], word_lists: Sequence[WordList], normalise: Callable[[str], str]
) -> Counts:
    totals: dict[tuple[str, ...], float] = defaultdict(float)
    for word_list in word_lists:
        if not any(entry.count for entry in word_list.entries):
            raise InputError(f"{word_list.name}: has no counts; expected words<TAB>count lines")
        for words, count, *_ in word_list.entries:
            if len(words.split()) > 2:
                raise InputError(f"{word_list.name}: {words[:40]!r} is not a unigram or a bigram")
            if count and len(words) <= MAX_KEY_LENGTH:
                totals[tuple(normalise(words).split())] += count

    unigrams = {key[0]: count for key, count in totals.items() if len(key) == 1}
    if not unigrams:
        raise InputError(f"{word_lists[0].name}: has only bigrams; give unigram counts too")
    ids = {word: number for number, word in enumerate(unigrams, 1)}
    pairs = [key for key in totals if len(key) == 2 and key[0] in ids and key[1] in ids]
    left, right = (np.array([ids[key[side]] for key in pairs], np.int64) for side in (0, 1))
    return kind(
        trie=trie_tables(ids),
        unigrams=np.append(np.float32(0), _above_floor(list(unigrams.values()))),
        bigrams=pair_table(left, right, _above_floor([totals[key] for key in pairs])),
    )


def _above_floor(counts: list[float]) -> np.ndarray:
    return (np.log(counts) - np.log(min(counts, default=1)) + FLOOR_MARGIN).astype(np.float32)
