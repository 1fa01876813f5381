"""A pointwise model's weights as floats, and their packing into the kernel's tables."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from spacy_ws.core._characters import fold
from spacy_ws.core._trie import Trie
from spacy_ws.core.trie import find_all, trie_tables
from spacy_ws.core.units import SPACE_ALIASES
from spacy_ws.methods.pointwise._kernel import SHORT_WORD, PointwiseKernel
from spacy_ws.methods.pointwise.segmenter import SCALE, PointwiseSegmenter

REACH = 2  # lane k of the row for a string at unit i is for gap i - REACH + k
LANES = 7


@dataclass
class Weights:
    grams: dict[str, np.ndarray]  # LANES each
    kinds: np.ndarray  # LANES for each trigram of kinds, its prefixes and the bias included
    entry_of: dict[str, int]
    roles: np.ndarray  # for each entry, a weight for each of word_features.ROLES
    lengths: np.ndarray
    costs: np.ndarray
    aliases: Mapping[int, int]

    def pack(self) -> dict[str, np.ndarray]:
        keys = list({**self.grams, **self.entry_of})
        roles = _quantise(self.roles)
        entries = np.array([self.entry_of.get(key, 0) for key in keys], np.int64)
        lanes = _found_lanes(roles, self.lengths)[entries]
        lanes[: len(self.grams)] += _quantise(np.reshape(list(self.grams.values()), (-1, LANES)))
        rows = np.column_stack([lanes.clip(-32767, 32767), entries]).astype(np.int16)
        distinct, row_of = np.unique(rows.view("V16").ravel(), return_inverse=True)

        # The most used rows go first, where they share cache lines.
        order = np.argsort(-np.bincount(row_of), kind="stable")
        values = dict(zip(keys, (np.argsort(order)[row_of] + 1).tolist(), strict=True))
        return {
            **trie_tables("pointwise", values, self.aliases),
            "pointwise.rows": np.append(np.zeros(8, np.int16), distinct[order].view(np.int16)),
            "pointwise.kind_rows": np.pad(_quantise(self.kinds), ((0, 0), (0, 1))).astype(np.int16),
            "pointwise.weights": roles.astype(np.int16),
            "pointwise.lengths": self.lengths.astype(np.uint8),
            "pointwise.costs": self.costs.astype(np.uint8),
        }

    @classmethod
    def of(cls, segmenter: PointwiseSegmenter, within: str | None = None) -> "Weights":
        """A model's weights, or, much sooner, only those that the text `within` can use."""
        tables, trie = segmenter._model.tables, segmenter._kernel.trie
        rows = np.reshape(tables["pointwise.rows"], (-1, 8))
        roles = np.reshape(tables["pointwise.weights"], (-1, 6))
        lengths = np.array(tables["pointwise.lengths"])
        entries = rows[:, LANES].astype(np.uint16)
        own = (rows[:, :LANES] - _found_lanes(roles, lengths)[entries]) / SCALE
        has_own, entry_of_row = own.any(axis=1).tolist(), entries.tolist()
        items = (trie.items() if within is None else _keys_within(trie, within)).items()
        return cls(
            grams={key: own[row] for key, row in items if has_own[row]},
            kinds=np.reshape(tables["pointwise.kind_rows"], (-1, 8))[:, :LANES] / SCALE,
            entry_of={key: entry_of_row[row] for key, row in items if entry_of_row[row]},
            roles=roles / SCALE,
            lengths=lengths,
            costs=np.array(tables["pointwise.costs"]),
            aliases={**trie.aliases(), **SPACE_ALIASES},
        )

    def scores(self, text: str) -> np.ndarray:
        """The score of the gap before each unit of `text`."""
        return np.frombuffer(PointwiseKernel(self.pack()).scores(text), np.int16) / SCALE


def _keys_within(trie: Trie, text: str) -> dict[str, int]:
    keys = fold(f"  {text}    ").translate(trie.aliases())
    start, length, row = find_all(trie, f"  {text}    ").tolist()
    return {keys[at : at + size]: value for at, size, value in zip(start, length, row, strict=True)}


def _quantise(weights: np.ndarray) -> np.ndarray:
    return np.rint(weights * SCALE).clip(-32767, 32767).astype(np.int32)


def _found_lanes(roles: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """What finding a short word of each entry adds to the gaps around it."""
    offset, length = np.arange(LANES) - REACH, lengths[:, None]
    start, inside, end = roles.astype(np.int32).T[:3, :, None]
    lanes = start * (offset == 0) + inside * ((offset > 0) & (offset < length))
    lanes += end * (offset == length)
    lanes[lengths > SHORT_WORD] = lanes[0] = 0
    return lanes
