"""What word lists say of each word: labels that get weights, and a probability.

A first list with the lines `山 90 n` and `川 10 n`, and a second with only `山`, give:

    word  labels                                              probability
    山    listed, list 1, list 1 n, list 1 rarity 0, list 2   (0.9 + 1e-6) / 2
    川    listed, list 1, list 1 n, list 1 rarity 2           0.1 / 2
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.training.vocabulary import fold_words

MAX_TAGS = 64  # of each list; rarer ones get no label
NATS_PER_RARITY = 1.5
# A word of a list without counts is taken to be as rare as one of this many.
NOMINAL_LIST_SIZE = 1_000_000
# The lists together count for this much of a word's probability, beside the corpus.
LIST_SHARE = 0.5

Labels = tuple[str, ...]


class Listing(NamedTuple):
    """What one list says of one word."""

    labels: Labels
    probability: float


class ListedWords(NamedTuple):
    label_sets: list[Labels]  # the distinct ones; the first is empty
    label_set_of: np.ndarray  # for each word
    probability: np.ndarray  # likewise


def read_listings(
    name: str, word_list: WordList, aliases: Mapping[int, int], index: dict[str, int]
) -> dict[int, Listing]:
    """By the words' numbers in `index`, which new words join."""
    entries = word_list.entries
    tag_counts = Counter(entry.tag for entry in entries if entry.tag)
    label_of_tag = {tag: f"{name} {tag}" for tag, _ in tag_counts.most_common(MAX_TAGS)}
    total = sum(entry.count or 0 for entry in entries)

    # A word may have many lines, one for each of its tags.
    labels: dict[int, Labels] = {}
    shares: dict[int, float] = {}
    for key, entry in zip(fold_words([e.word for e in entries], aliases), entries, strict=True):
        if not key:
            continue
        word = index.setdefault(key, len(index))
        known = labels.setdefault(word, (name,))
        label = label_of_tag.get(entry.tag or "")
        if label and label not in known:
            labels[word] = tuple(sorted((*known, label)))
        shares[word] = shares.get(word, 0.0) + (entry.count / total if entry.count else 0.0)

    nats = -np.log(np.array(list(shares.values())) + 1e-30)
    rarities = np.rint(nats / NATS_PER_RARITY).astype(int).tolist()
    uncounted = 1 / max(len(entries), NOMINAL_LIST_SIZE)
    return {
        word: Listing((*labels[word], f"{name} rarity {rarity}"), share)
        if share
        else Listing(labels[word], uncounted)
        for (word, share), rarity in zip(shares.items(), rarities, strict=True)
    }


def merge_listings(lists: Sequence[Mapping[int, Listing]], word_count: int) -> ListedWords:
    labels: list[Labels] = [()] * word_count
    probability = np.zeros(word_count)
    for listings in lists:
        for word, listing in listings.items():
            labels[word] = (labels[word] or ("listed",)) + listing.labels
        probability[list(listings)] += [LIST_SHARE * one.probability for one in listings.values()]
    numbers: dict[Labels, int] = {(): 0}
    label_set_of = np.array([numbers.setdefault(own, len(numbers)) for own in labels], np.int64)
    return ListedWords(list(numbers), label_set_of, probability)
