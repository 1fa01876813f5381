"""The features of a corpus, and the way back from their columns to weights."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from spacy_ws.methods.pointwise._kernel import WEIGHT_LANES, cheapest_path
from spacy_ws.methods.pointwise.ngrams import SIZES, TAPS, Ngrams
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.storage.roles import ROLE_COUNT
from spacy_ws.text.characters import FREE, KIND_COUNT
from spacy_ws.training.counting import spell_rows
from spacy_ws.training.descent import Examples
from spacy_ws.training.pieces import Piece
from spacy_ws.training.vocabulary import apply_aliases
from spacy_ws.training.word_classes import WordClasses
from spacy_ws.training.word_features import WORD_SCALE, label_matrix, roles_at_gaps

KIND_SCALE = 0.5


class Features:
    """Columns are those of character n-grams, then of kind n-grams, then of words' labels."""

    def __init__(
        self, pieces: Sequence[Piece], words: WordClasses, aliases: Mapping[int, int]
    ) -> None:
        self.aliases = aliases
        self.class_of = words.class_of
        self.lengths = np.array([word_class.length for word_class in words.classes])
        self.costs = np.array([word_class.cost for word_class in words.classes], np.uint8)
        self.characters = Ngrams(apply_aliases(p.corpus.units.code, aliases) for p in pieces)
        self.kinds = Ngrams(piece.corpus.units.kind for piece in pieces)
        self.labels = label_matrix(words.classes)

    def examples(
        self,
        pieces: list[Piece],
        matches: Callable[[Piece], np.ndarray],
        advance: Callable[[float], None],
    ) -> Examples:
        """A place for each gap of each piece in turn. It empties `pieces`."""
        place_count = sum(len(piece.folds) for piece in pieces)
        sites = np.zeros((place_count, 2 * len(SIZES)), np.int32)
        targets = np.zeros(place_count, np.float32)
        bundle_starts = np.zeros(place_count + 1, np.int64)
        bundles = bytearray()  # it grows in place, where joining arrays would take twice the room
        first = 0
        while pieces:
            piece = pieces.pop(0)
            corpus, units = piece.corpus, piece.corpus.units
            end = first + len(piece.folds)
            sites[first : end - 1] = np.hstack(
                [
                    self.characters.sites(apply_aliases(units.code, self.aliases)),
                    self.kinds.sites(units.kind) + self.characters.width,
                ]
            )
            targets[first:end] = corpus.is_open * np.where(corpus.is_cut, 1, -1) * piece.weight
            found = matches(piece)
            path = np.frombuffer(cheapest_path(len(units.code), found, self.costs), np.int32)
            counts, roles = roles_at_gaps(units.gap == FREE, found, path.reshape(-1, 3))
            bundle_starts[first + 1 : end + 1] = bundle_starts[first] + np.cumsum(counts)
            bundles += roles.data
            first = end
            advance(1)
        first_label = self.characters.width + self.kinds.width
        return Examples(
            sites=sites,
            taps=np.vstack([TAPS, TAPS + np.array([0, len(SIZES), 0], np.int32)]),
            tap_values=np.repeat(np.array([1, KIND_SCALE], np.float32), len(TAPS)),
            bundle_starts=bundle_starts,
            bundles=np.frombuffer(bundles, np.int32),
            member_starts=self.labels.indptr.astype(np.int32),
            members=self.labels.indices.astype(np.int32) + first_label,
            member_value=WORD_SCALE,
            targets=targets,
            width=first_label + self.labels.shape[1],
        )

    def strong_columns(self, coefficients: np.ndarray, threshold: float) -> np.ndarray:
        """All columns but those of character n-grams whose weights are all under `threshold`."""
        keep = np.ones(len(coefficients), bool)
        for size in SIZES:
            peak = np.abs(self.characters.of_size(size, coefficients)).max(axis=1, keepdims=True)
            self.characters.of_size(size, keep)[:] = peak > threshold
        return keep

    def weights(self, coefficients: np.ndarray, bias: float, slope: float) -> Weights:
        splits = np.cumsum([self.characters.width, self.kinds.width])
        of_characters, of_kinds, of_labels = np.split(coefficients, splits)
        kinds = kind_lanes(self.kinds, of_kinds * KIND_SCALE)
        kinds[:, 0] += bias
        roles = (self.labels @ of_labels * WORD_SCALE).reshape(-1, ROLE_COUNT)
        grams = gram_lanes(self.characters, of_characters)
        return Weights(
            grams, kinds, self.class_of, roles, self.lengths, self.costs, self.aliases, slope
        )


def _as_lanes(slots: np.ndarray, size: int) -> np.ndarray:
    return np.pad(slots, ((0, 0), (size - 1, WEIGHT_LANES - slots.shape[1] - size + 1)))


def gram_lanes(characters: Ngrams, coefficients: np.ndarray) -> dict[str, np.ndarray]:
    grams: dict[str, np.ndarray] = {}
    for size in SIZES:
        slots = characters.of_size(size, coefficients)
        used = np.flatnonzero(slots.any(axis=1))
        lanes = _as_lanes(slots[used], size)
        keys = spell_rows(characters.symbols(size)[used])
        grams.update(zip(keys, lanes, strict=True))
    return grams


def kind_lanes(kinds: Ngrams, coefficients: np.ndarray) -> np.ndarray:
    total = np.zeros((KIND_COUNT**3, WEIGHT_LANES))
    for size in SIZES:
        lanes = np.zeros((KIND_COUNT**size, WEIGHT_LANES))
        rows = np.ravel_multi_index(tuple(kinds.symbols(size).T), (KIND_COUNT,) * size)
        lanes[rows] = _as_lanes(kinds.of_size(size, coefficients), size)
        total += np.repeat(lanes, KIND_COUNT ** (3 - size), axis=0)
    return total
