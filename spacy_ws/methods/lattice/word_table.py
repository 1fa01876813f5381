"""The words of the lattice and the tags that each may take, as `LatticeSection` lays them out."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.methods.lattice._kernel import FIRST_WORD
from spacy_ws.methods.lattice.sightings import SEVERAL, Sighting, TagFolds, sight_words
from spacy_ws.methods.lattice.tag_guesser import TagGuesser
from spacy_ws.storage.section import TrieTables
from spacy_ws.storage.trie import trie_tables
from spacy_ws.training.labelled import Labelled
from spacy_ws.training.vocabulary import fold_words

WELL_KNOWN = 15  # sightings, after which a word takes only the tags that it was seen with
# A word's listing is the tags that lists give it. The commonest get numbers, as features.
MOST_LISTINGS = 2000
UNLISTED, RARE_LISTING, FIRST_LISTING = range(3)
# The `Word` of _kernel.pxd.
WORD = np.dtype([("tags_end", np.uint32), ("listing", np.uint16), ("in_corpus", np.uint16)])


class WordTable(NamedTuple):
    trie: TrieTables
    words: np.ndarray
    tags: np.ndarray
    # For training: the only fold that has each of `words`, and each of `tags`.
    word_folds: np.ndarray
    tag_folds: np.ndarray


def build_word_table(
    corpus: Labelled,
    gold_tag: np.ndarray,
    word_lists: Sequence[WordList],
    tag_numbers: Mapping[str, int],
    aliases: Mapping[int, int],
) -> WordTable:
    sightings = sight_words(corpus, gold_tag, aliases)
    listed = _listings(word_lists, aliases)
    guesser = TagGuesser(sightings, listed, tag_numbers)
    known = list({**sightings, **listed})  # the corpus's words come first
    in_corpus = slice(FIRST_WORD, FIRST_WORD + len(sightings))

    # Word 0 is no word, and those up to FIRST_WORD are the shapes of unknown ones.
    tag_lists = [_never_hidden(guesser.for_shape(shape)) for shape in range(FIRST_WORD - 1)]
    tag_lists += [_tags_of(w, sightings.get(w), listed.get(w, ()), guesser) for w in known]
    commonest = Counter(listed.values()).most_common(MOST_LISTINGS)
    listing_of = {tags: number for number, (tags, _) in enumerate(commonest, FIRST_LISTING)}

    words = np.zeros(FIRST_WORD + len(known), WORD)
    words["tags_end"][1:] = np.cumsum(list(map(len, tag_lists)))
    words["listing"][FIRST_WORD:] = [
        listing_of.get(listed[word], RARE_LISTING) if word in listed else UNLISTED for word in known
    ]
    words["in_corpus"][in_corpus] = 1
    word_folds = np.full(len(words), SEVERAL, np.int8)
    word_folds[in_corpus] = [sighting.only_fold for sighting in sightings.values()]
    return WordTable(
        trie=trie_tables({word: number for number, word in enumerate(known, FIRST_WORD)}, aliases),
        words=words.view(np.uint32),
        tags=np.array([tag for tags in tag_lists for tag in tags], np.uint16),
        word_folds=word_folds,
        tag_folds=np.array([fold for tags in tag_lists for fold in tags.values()], np.int8),
    )


def _listings(
    word_lists: Sequence[WordList], aliases: Mapping[int, int]
) -> dict[str, tuple[str, ...]]:
    """The tags that the lists give each word, with "" for a line that has none."""
    listed: dict[str, tuple[str, ...]] = {}
    for _, entries in word_lists:
        for key, entry in zip(fold_words([e.word for e in entries], aliases), entries, strict=True):
            if key and (tag := entry.tag or "") not in (tags := listed.get(key, ())):
                listed[key] = (*tags, tag)
    return listed


def _tags_of(
    word: str, sighting: Sighting | None, list_tags: tuple[str, ...], guesser: TagGuesser
) -> TagFolds:
    tags = dict(sighting.tags) if sighting else {}
    if list_tags and not (sighting and sighting.tagged_count >= WELL_KNOWN):
        for list_tag in list_tags:
            tags |= _never_hidden(guesser.for_listed(word, list_tag))
        return tags
    assert sighting is not None
    if not tags:
        return _never_hidden(guesser.for_shape(sighting.shape))
    # A word that stays visible in training needs a tag that stays visible too.
    return _never_hidden(list(tags)) if len(set(tags.values())) == 1 else tags


def _never_hidden(tags: list[int]) -> TagFolds:
    return dict.fromkeys(tags, SEVERAL)
