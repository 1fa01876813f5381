"""The doubtful gaps of a pointwise model's corpus, as they look to a model that never saw them."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.methods.pointwise.fitting import PointwiseFit
from spacy_ws.stages.opinion._context import CHARACTERS, NAMED_STRINGS, SCORES, STRINGS, contexts
from spacy_ws.stages.opinion._opinion import LENGTHS, TRAITS
from spacy_ws.storage.section import TrieTables
from spacy_ws.storage.trie import MAX_KEY_LENGTH, MAX_VALUE, Trie, trie_tables
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import SCORE_SCALE
from spacy_ws.text.units import spell
from spacy_ws.training.data import TrainingData
from spacy_ws.training.descent import quantise
from spacy_ws.training.pieces import Piece, read_pieces
from spacy_ws.training.vocabulary import apply_aliases, character_aliases
from spacy_ws.training.word_classes import WordClass, WordClasses

WIDEST_LOGIT = 4
MOST_WORDS = 20_000
LEAST_SIGHTINGS = 5  # of a character
RARE_WORD = 1  # the row of a character that is known, but not as a word
_KEYED = CHARACTERS + NAMED_STRINGS + SCORES  # the columns of a context that are rows already

TraitsOf = Callable[[WordClass], Sequence[Hashable]]


class Examples(NamedTuple):
    slots: np.ndarray  # for each gap, the row that each slot picks
    logits: np.ndarray
    is_cut: np.ndarray
    weights: np.ndarray
    trie: TrieTables
    traits: np.ndarray  # for each class of the kernel, its rows
    slope: float  # from a margin to a logit


class _Doubts(NamedTuple):
    piece: Piece
    scores: np.ndarray
    places: np.ndarray

    def contexts(self, trie: Trie) -> list[np.ndarray]:
        """The rows of the slots that need no kernel, and the starts and lengths of the strings."""
        corpus = self.piece.corpus
        found = contexts(corpus.text, corpus.units.gap, self.scores, self.places, trie)
        rows = np.frombuffer(found, np.int32).reshape(-1, _KEYED + 2 * STRINGS)
        return np.split(rows, [_KEYED, _KEYED + STRINGS], axis=1)


def examples_of(plan: Mapping[str, Any], language: str, traits_of: TraitsOf) -> Examples:
    """`plan` has the options from which the first pass is trained."""
    data = TrainingData(Corpus(()), True, language)
    pieces, lists = read_pieces(data, plan["weighted"]), data.word_lists(plan["dictionaries"])
    aliases = character_aliases(data.variants(plan.get("variants")))
    fit = PointwiseFit(list(pieces), lists, aliases, c=plan["c"])
    slope = fit.weights(plan["prune"]).slope
    assert slope is not None
    scores = quantise(fit.held_out_scores()).astype(np.int16)
    del fit

    doubts, ends = [], np.cumsum([len(piece.folds) for piece in pieces])
    for piece, own in zip(pieces, np.split(scores, ends[:-1]), strict=True):
        is_doubtful = piece.corpus.is_open & (np.abs(own) < WIDEST_LOGIT / slope * SCORE_SCALE)
        doubts.append(_Doubts(piece, own, np.flatnonzero(is_doubtful).astype(np.int32)))
    with progress("Describing the doubtful gaps", 2 * len(pieces)) as advance:
        words = WordClasses(pieces, lists, aliases, advance)
        tables, traits = _trie(doubts, aliases), _trait_rows(words.classes, traits_of)
        trie = Trie(tables, MAX_VALUE + 1)
        slots = [_slots(one, trie, words.matches(one.piece), traits) for one in doubts]
    return Examples(
        np.concatenate(slots),
        np.concatenate([one.scores[one.places] for one in doubts]) * (slope / SCORE_SCALE),
        np.concatenate([one.piece.corpus.is_cut[one.places] for one in doubts]),
        np.concatenate([np.full(len(one.places), one.piece.weight) for one in doubts]),
        *(tables, traits, slope),
    )


def _trie(doubts: Sequence[_Doubts], aliases: Mapping[int, int]) -> TrieTables:
    """Of the characters, and of the strings that are most often beside a doubtful gap."""
    characters, strings = Counter[str](), Counter[str]()
    empty = Trie(trie_tables({}), 1)
    for one in doubts:
        keys = spell(apply_aliases(one.piece.corpus.units.code, aliases))
        characters.update(keys)
        _, starts, lengths = (part[:, :NAMED_STRINGS].ravel() for part in one.contexts(empty))
        spans = map(slice, starts.tolist(), (starts + lengths).tolist())
        counts = Counter(map(keys.__getitem__, spans))
        strings.update({key: count * one.piece.weight for key, count in counts.items() if key})
    values = {key: RARE_WORD for key, count in characters.items() if count >= LEAST_SIGHTINGS}
    common = (key for key, _ in strings.most_common(MOST_WORDS))
    values |= {key: row for row, key in enumerate(common, RARE_WORD + 1)}
    return trie_tables(values, aliases)


def _trait_rows(classes: Sequence[WordClass], traits_of: TraitsOf) -> np.ndarray:
    rows: dict[Hashable, int] = {}
    found = (enumerate(traits_of(word_class)) for word_class in classes[1:])
    numbered = [[rows.setdefault(trait, LENGTHS + len(rows)) for trait in own] for own in found]
    return np.array([[0] * TRAITS, *numbered], np.uint16)


def _slots(doubts: _Doubts, trie: Trie, matches: np.ndarray, traits: np.ndarray) -> np.ndarray:
    """A string has the class that it would have without its own fold, as in the first pass."""
    keyed, starts, lengths = doubts.contexts(trie)
    size = np.int64(MAX_KEY_LENGTH + 1)
    known, wanted = matches[:, 0] * size + matches[:, 1], starts * size + lengths
    order = np.argsort(known)
    nearest = order[np.searchsorted(known, wanted, sorter=order).clip(max=len(known) - 1)]
    is_word = (known[nearest] == wanted)[..., None]
    of_lengths = lengths.clip(max=LENGTHS - 1)[..., None]
    of_kinds = np.where(is_word, traits[matches[nearest, 2]], of_lengths)
    return np.hstack([keyed, of_kinds.reshape(len(keyed), TRAITS * STRINGS)]).astype(np.int32)
