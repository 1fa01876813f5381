"""The words of the lattice, and the tags that each may take."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from spacy_ws.core.labelled import Labelled
from spacy_ws.core.trie import trie_tables
from spacy_ws.core.units import KIND_NAMES
from spacy_ws.core.vocabulary import corpus_words, fold_words
from spacy_ws.corpora.word_lists import WordList
from spacy_ws.methods.lattice._kernel import FIRST_WORD

SEVERAL = -1  # folds; such a word or tag is never hidden
MOST_LISTINGS = 2000
WELL_KNOWN = 15  # sightings, after which a word takes only the tags that it was seen with
MOST_GUESSED_TAGS = 4
GUESSED_SHARE = 0.9

Folds = dict[int, int]  # for each tag of a word, the only fold that has it


class Lexicon(NamedTuple):
    tables: dict[str, Any]
    word_folds: np.ndarray
    tag_folds: np.ndarray


def build_lexicon(
    corpus: Labelled,
    gold_tag: np.ndarray,
    word_lists: Sequence[WordList],
    tag_numbers: Mapping[str, int],
    aliases: Mapping[int, int],
) -> Lexicon:
    index: dict[str, int] = {}
    tokens, starts = corpus_words(corpus, aliases, index)
    seen: list[Folds] = [{} for _ in index]
    fold_of = np.full(len(index), -2, np.int8)
    sightings = np.unique(np.stack([tokens, gold_tag[starts], corpus.folds()[starts]]), axis=1)
    for word, tag, fold in sightings.T.tolist():
        fold_of[word] = fold if fold_of[word] in (-2, fold) else SEVERAL
        if tag:
            seen[word][tag] = SEVERAL if tag in seen[word] else fold

    listed: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for _, entries in word_lists:
        for key, entry in zip(fold_words([e.word for e in entries], aliases), entries, strict=True):
            if key and (entry.tag or "") not in listed[key]:
                listed[key] += (entry.tag or "",)

    guesser = _TagGuesser(tag_numbers)
    kinds = corpus.units.kind.astype(int)
    words, first_seen = list(index), starts[np.unique(tokens, return_index=True)[1]].tolist()
    for word, tags, start, fold in zip(words, seen, first_seen, fold_of, strict=True):
        shape = kinds[start] * len(KIND_NAMES) + kinds[start + len(word) - 1]
        guesser.observe(word, listed.get(word, ()), shape if fold != SEVERAL else None, tags)
        guesser.shapes[word] = shape

    counts = np.bincount(tokens[gold_tag[starts] > 0], minlength=len(words))
    all_words = [*words, *(word for word in listed if word not in index)]
    tag_lists: list[Folds] = [guesser.for_shape(shape) for shape in range(FIRST_WORD - 1)]
    for number, word in enumerate(all_words):
        own = seen[number] if number < len(seen) else {}
        is_well_known = bool(own) and counts[number] >= WELL_KNOWN
        tag_lists.append(guesser.for_word(word, None if is_well_known else listed.get(word), own))

    common = Counter(listed.values()).most_common(MOST_LISTINGS)
    listing_of = {tags: number for number, (tags, _) in enumerate(common, 2)}
    table = np.zeros((FIRST_WORD + len(all_words), 2), np.uint32)
    table[1:, 0] = np.cumsum(list(map(len, tag_lists)))
    table[FIRST_WORD:, 1] = [listing_of.get(listed[w], 1) if w in listed else 0 for w in all_words]
    table[FIRST_WORD : FIRST_WORD + len(words), 1] |= 1 << 16
    tables = {
        **trie_tables("lattice", {w: n for n, w in enumerate(all_words, FIRST_WORD)}, aliases),
        "lattice.words": table,
        "lattice.tags": np.array([tag for tags in tag_lists for tag in tags], np.uint16),
    }
    word_folds = np.pad(fold_of, (FIRST_WORD, len(all_words) - len(words)), constant_values=SEVERAL)
    return Lexicon(
        tables, word_folds, np.array([f for t in tag_lists for f in t.values()], np.int8)
    )


class _TagGuesser:
    """Learns which tags go with a word list's tags, and with the shapes of rare words."""

    def __init__(self, tag_numbers: Mapping[str, int]) -> None:
        self.shapes: dict[str, int] = {}
        self._tag_numbers = tag_numbers
        self._counts: dict[Hashable, Counter[int]] = defaultdict(Counter)
        self._likely: dict[Hashable, list[int]] = {}

    def observe(self, word: str, listed: tuple[str, ...], shape: int | None, tags: Folds) -> None:
        contexts: list[Hashable] = [None, shape] if shape is not None else []
        if len(listed) == 1:
            contexts += [listed[0], (listed[0], word[-1])]
        for context in contexts:
            self._counts[context].update(tags.keys())

    def _guess(self, *contexts: Hashable) -> list[int]:
        """The commonest tags in the first context that has some."""
        context = next((c for c in contexts if self._counts.get(c)), None)
        if context not in self._likely:
            counts, likely, covered = self._counts[context], [], 0
            for tag, count in counts.most_common(MOST_GUESSED_TAGS):
                if covered < GUESSED_SHARE * counts.total():
                    likely.append(tag)
                    covered += count
            self._likely[context] = likely or [1]
        return self._likely[context]

    def for_shape(self, shape: int) -> Folds:
        return dict.fromkeys(self._guess(shape), SEVERAL)

    def for_word(self, word: str, listed: tuple[str, ...] | None, seen: Folds) -> Folds:
        tags = dict(seen)
        for name in listed or ():
            known = self._tag_numbers.get(name) if name else None
            tags.update(
                dict.fromkeys([known] if known else self._guess((name, word[-1]), name), SEVERAL)
            )
        # A word that stays visible in training needs a tag that stays visible too.
        if not tags:
            return self.for_shape(self.shapes[word])
        if len(set(tags.values())) == 1 and len(seen) and not listed:
            return dict.fromkeys(tags, SEVERAL)
        return tags
