"""Estimates a unigram or bigram language model from a corpus, from counts, or from both."""

from collections.abc import Mapping

import numpy as np

from spacy_ws.engine.word_costs import BOUNDARY, WordCosts
from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.methods.lm._bigram import FIRST_WORD, UNKNOWN
from spacy_ws.methods.lm.options import LMOptions
from spacy_ws.methods.lm.section import BigramSection
from spacy_ws.methods.lm.spelling import learn_spelling
from spacy_ws.storage.section import Section
from spacy_ws.storage.trie import trie_tables
from spacy_ws.storage.weight_table import pair_table
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import SPACE
from spacy_ws.training.data import TrainingData
from spacy_ws.training.labelled import label_corpus
from spacy_ws.training.smoothing import Bigrams, cost, discount_pairs
from spacy_ws.training.vocabulary import DIGIT_VARIANTS, character_aliases, corpus_words, fold_words

# The unigram model's smoothing, as in Neubig's tutorial.
UNKNOWN_SHARE = 0.05
VOCABULARY_SIZE = 1_000_000

# With counts alone, the bigram model cannot measure these.
ASSUMED_SHARES = {BOUNDARY: 0.05, UNKNOWN: 0.01}
RARE = 2  # unknown words are taken to be spelled like words seen this often or less


def train(data: TrainingData, options: LMOptions) -> list[Section]:
    has_lists = options.counts or options.dictionaries
    sentences = data.labelled() if data.has_corpus() or not has_lists else []
    count_lists = data.word_lists(options.counts, "counts")
    for word_list in count_lists:
        if not any(entry.count for entry in word_list.entries):
            raise InputError(f"{word_list.name}: has no counts; give a plain word list as --dict")
    word_lists = count_lists + data.word_lists(options.dictionaries)
    aliases = character_aliases({**DIGIT_VARIANTS, **data.variants(options.variants)})

    with progress("Counting words"):
        index: dict[str, int] = {}
        corpus = label_corpus(sentences, data.rules)
        tokens, starts = corpus_words(corpus, aliases, index)
        listed = _listed_shares(word_lists, aliases, index)
        if not index:
            raise InputError("there are no words to learn from")
        data.note_language("".join(list(index)[:: len(index) // 500 + 1]))
    with progress("Estimating the model"):
        if options.order == 1:
            return [_unigram_model(index, tokens, listed, aliases)]
        # Whitespace ends a sentence for the model, as it does when segmenting.
        opens = np.flatnonzero(corpus.units.kind[starts - 1] == SPACE)
        sequence = np.append(np.insert(tokens + FIRST_WORD, opens, BOUNDARY), BOUNDARY)
        return [_bigram_model(index, sequence, listed, aliases)]


def _listed_shares(
    word_lists: list[WordList], aliases: Mapping[int, int], index: dict[str, int]
) -> np.ndarray:
    """Each word's probability by the lists, which weigh the same. New words join `index`."""
    numbers, shares = [], []
    for _, entries in word_lists:
        total = sum(entry.count or 0 for entry in entries)
        least = min((entry.count for entry in entries if entry.count), default=1.0)
        total = total or max(len(entries), VOCABULARY_SIZE)
        # Probabilities are kept as they are, even if some mass is missing.
        total = max(total, 1.0)
        for key, entry in zip(fold_words([e.word for e in entries], aliases), entries, strict=True):
            if key:
                numbers.append(index.setdefault(key, len(index)))
                shares.append((entry.count or least) / total / len(word_lists))
    return np.bincount(np.array(numbers, np.int64), shares, len(index))


def _mix(observed: np.ndarray, listed: np.ndarray) -> np.ndarray:
    if not observed.any():
        return listed
    corpus_share = 1 - listed.sum() / 2
    return corpus_share * observed / observed.sum() + listed / 2


def _unigram_model(
    index: dict[str, int], tokens: np.ndarray, listed: np.ndarray, aliases: Mapping[int, int]
) -> WordCosts:
    likelihood = np.append(0, _mix(np.bincount(tokens, minlength=len(index)), listed))
    return WordCosts(
        trie=trie_tables({word: number + 1 for word, number in index.items()}, aliases),
        costs=cost((1 - UNKNOWN_SHARE) * likelihood + UNKNOWN_SHARE / VOCABULARY_SIZE),
    )


def _bigram_model(
    index: dict[str, int], sequence: np.ndarray, listed: np.ndarray, aliases: Mapping[int, int]
) -> BigramSection:
    size = len(index) + FIRST_WORD
    counts = np.bincount(sequence, minlength=size)
    listed = np.append(np.zeros(FIRST_WORD), listed)

    # A word seen once, and in no list, also counts as a sighting of the unknown word.
    is_novel = (counts == 1) & (listed == 0)
    is_novel[:FIRST_WORD] = False
    masked = np.where(is_novel[sequence], UNKNOWN, sequence)
    near = (masked[:-1] == UNKNOWN) | (masked[1:] == UNKNOWN)
    pairs = discount_pairs(
        np.append(sequence[:-1], masked[:-1][near]), np.append(sequence[1:], masked[1:][near]), size
    )

    # Kneser-Ney: the lower order counts the different words that each one follows.
    contexts = np.bincount(pairs.right, minlength=size).astype(float)
    if len(pairs.right):
        contexts[UNKNOWN] = max(is_novel.sum(), 1)
        lower = _mix(contexts, listed)
    else:
        lower = listed * (1 - sum(ASSUMED_SHARES.values()))
        lower[list(ASSUMED_SHARES)] = list(ASSUMED_SHARES.values())

    trie = trie_tables({word: k + FIRST_WORD for word, k in index.items()}, aliases)
    rare = [w for w, k in index.items() if 0 < counts[k + FIRST_WORD] <= RARE] or list(index)
    longest_unknown = int(np.clip(np.percentile(list(map(len, rare)), 99), 2, 24))
    spelling = learn_spelling(rare, trie)
    neighbours, word_pairs = _links(pairs, lower)
    return BigramSection(
        trie=trie,
        neighbours=neighbours,
        word_pairs=word_pairs,
        letters=spelling.letters,
        letter_pairs=spelling.letter_pairs,
        kind_pairs=spelling.kind_pairs,
        longest_unknown=longest_unknown,
    )


def _links(pairs: Bigrams, lower: np.ndarray) -> tuple[np.ndarray, memoryview]:
    """Each word's `Neighbours` record, and the costs of the pairs that were seen."""
    left, right = pairs.left, pairs.right
    seen = pairs.kept + pairs.backoff[left] * lower[right]
    before_unknown, after_unknown = pairs.backoff * lower[UNKNOWN], pairs.backoff[UNKNOWN] * lower
    before_unknown[left[right == UNKNOWN]] = seen[right == UNKNOWN]
    after_unknown[right[left == UNKNOWN]] = seen[left == UNKNOWN]

    # Whitespace beside whitespace, or at either end of a text, is free.
    known = (left != UNKNOWN) & (right != UNKNOWN)
    left, right = (np.append(side[known], BOUNDARY) for side in (left, right))
    masks = np.zeros((len(lower), 2), np.uint64)
    np.bitwise_or.at(masks[:, 0], left, 1 << (right % 64).astype(np.uint64))
    np.bitwise_or.at(masks[:, 1], right, 1 << (left % 64).astype(np.uint64))
    costs = cost(np.column_stack([pairs.backoff, lower, before_unknown, after_unknown]))
    word_pairs = pair_table(left, right, cost(np.append(seen[known], 1)))
    return np.hstack([masks, costs.view(np.uint64)]), word_pairs
