"""A pointwise model's weights as floats, and their packing into its section."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.methods.pointwise._kernel import REACH, ROW_SIZE, SHORT_WORD, WEIGHT_LANES
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.storage.roles import ROLE_COUNT
from spacy_ws.storage.trie import Trie, find_all, trie_tables
from spacy_ws.text.characters import PAD, SCORE_SCALE, fold
from spacy_ws.text.units import SPACE_ALIASES
from spacy_ws.training.descent import quantise


@dataclass
class Weights:
    grams: dict[str, np.ndarray]  # WEIGHT_LANES each
    kinds: np.ndarray  # WEIGHT_LANES for each trigram of kinds, its prefixes and the bias included
    class_of: dict[str, int]
    roles: np.ndarray  # ROLE_COUNT for each class
    lengths: np.ndarray
    costs: np.ndarray
    aliases: Mapping[int, int]
    slope: float | None

    def pack(self) -> PointwiseSection:
        keys = list({**self.grams, **self.class_of})
        roles = quantise(self.roles)
        classes = np.array([self.class_of.get(key, 0) for key in keys], np.int64)
        lanes = _found_lanes(roles, self.lengths)[classes]
        lanes[: len(self.grams)] += quantise(
            np.reshape(list(self.grams.values()), (-1, WEIGHT_LANES))
        )
        rows = np.column_stack([lanes.clip(-32767, 32767), classes]).astype(np.int16)
        distinct, row_of = np.unique(
            rows.view(f"V{rows.itemsize * ROW_SIZE}").ravel(), return_inverse=True
        )

        # The most used rows go first, where they share cache lines.
        order = np.argsort(-np.bincount(row_of), kind="stable")
        values = dict(zip(keys, (np.argsort(order)[row_of] + 1).tolist(), strict=True))
        return PointwiseSection(
            trie=trie_tables(values, self.aliases),
            rows=np.append(np.zeros(ROW_SIZE, np.int16), distinct[order].view(np.int16)),
            kind_rows=np.pad(quantise(self.kinds), ((0, 0), (0, 1))).astype(np.int16),
            weights=roles.astype(np.int16),
            lengths=self.lengths.astype(np.uint8),
            costs=self.costs.astype(np.uint8),
            slope=self.slope,
        )

    @classmethod
    def of(cls, segmenter: PointwiseSegmenter, within: str | None = None) -> "Weights":
        """A model's weights, or, much sooner, only those that the text `within` can use."""
        section, engine = model_of(segmenter).get(PointwiseSection), engine_of(segmenter)
        trie = engine.kernel.trie
        rows = np.reshape(section.rows, (-1, ROW_SIZE))
        roles = np.reshape(section.weights, (-1, ROLE_COUNT))
        lengths = np.array(section.lengths)
        classes = rows[:, WEIGHT_LANES].astype(np.uint16)
        own = (rows[:, :WEIGHT_LANES] - _found_lanes(roles, lengths)[classes]) / SCORE_SCALE
        has_own, class_of_row = own.any(axis=1).tolist(), classes.tolist()
        items = (
            trie.items() if within is None else _keys_within(trie, within, engine.respells)
        ).items()
        return cls(
            grams={key: own[row] for key, row in items if has_own[row]},
            kinds=np.reshape(section.kind_rows, (-1, ROW_SIZE))[:, :WEIGHT_LANES] / SCORE_SCALE,
            class_of={key: class_of_row[row] for key, row in items if class_of_row[row]},
            roles=roles / SCORE_SCALE,
            lengths=lengths,
            costs=np.array(section.costs),
            aliases={**trie.aliases(), **SPACE_ALIASES},
            slope=section.slope,
        )

    def scores(self, text: str) -> np.ndarray:
        """The score of the gap before each unit of `text`."""
        return np.frombuffer(self.pack().open().scores(text), np.int16) / SCORE_SCALE


def padded(text: str) -> str:
    """With the spaces that the kernel sees around a text."""
    return " " * REACH + text + " " * PAD


def _keys_within(trie: Trie, text: str, respells: bool) -> dict[str, int]:
    keys = fold(padded(text), respells).translate(trie.aliases())
    start, length, row = find_all(trie, padded(text), respells).tolist()
    return {keys[at : at + size]: value for at, size, value in zip(start, length, row, strict=True)}


def _found_lanes(roles: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """What finding a short word of each class adds to the gaps around it."""
    offset, length = np.arange(WEIGHT_LANES) - REACH, lengths[:, None]
    start, inside, end = roles.astype(np.int32).T[:3, :, None]
    lanes = start * (offset == 0) + inside * ((offset > 0) & (offset < length))
    lanes += end * (offset == length)
    lanes[lengths > SHORT_WORD] = lanes[0] = 0
    return lanes
