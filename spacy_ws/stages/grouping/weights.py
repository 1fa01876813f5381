"""A grouping's weights as arrays, and their packing into its section."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from spacy_ws.stages.grouping.section import ROW_SIZE, SHAPE_COUNT, GroupingSection
from spacy_ws.storage.roles import ROLE_COUNT
from spacy_ws.storage.trie import trie_tables
from spacy_ws.text.variants import simplified_characters
from spacy_ws.training.vocabulary import character_aliases


def grouping_aliases() -> dict[int, int]:
    """Whatever groups in one script of Han does so in the other."""
    return character_aliases(simplified_characters())


@dataclass
class Weights:
    """All are whole numbers, laid out as in the section."""

    keys: list[str]
    rows: np.ndarray  # one for each key
    roles: np.ndarray
    shapes: np.ndarray
    aliases: Mapping[int, int]

    @classmethod
    def of(cls, section: GroupingSection | None) -> "Weights":
        """Without a section, those that join nothing."""
        if section is None:
            rows, roles = np.zeros((0, ROW_SIZE)), np.zeros((1, ROLE_COUNT))
            return cls([], rows, roles, np.zeros(SHAPE_COUNT**2), grouping_aliases())
        trie = section.open().trie
        # The trie knows only the variants of its own characters, and spells each in its own way.
        items, aliases = trie.items(), grouping_aliases()
        return cls(
            keys=[key.translate(aliases) for key in items],
            rows=np.reshape(section.rows, (-1, ROW_SIZE))[list(items.values())],
            roles=np.reshape(section.weights, (-1, ROLE_COUNT)),
            shapes=np.array(section.shapes),
            aliases=aliases,
        )

    def with_lane(self, lane: int, values: Mapping[str, int]) -> "Weights":
        """With one item set in the rows of some keys, which may be new."""
        keys = list(dict.fromkeys([*self.keys, *values]))
        rows = np.pad(self.rows, ((0, len(keys) - len(self.keys)), (0, 0)))
        changed = [number for number, key in enumerate(keys) if key in values]
        rows[changed, lane] = [values[keys[number]] for number in changed]
        return replace(self, keys=keys, rows=rows)

    def pack(self) -> GroupingSection:
        distinct, row_of = np.unique(self.rows.astype(np.int16), axis=0, return_inverse=True)
        values = dict(zip(self.keys, (row_of.ravel() + 1).tolist(), strict=True))
        return GroupingSection(
            trie=trie_tables(values, self.aliases),
            rows=np.append(np.zeros(ROW_SIZE, np.int16), distinct),
            weights=self.roles.astype(np.int16),
            shapes=self.shapes.astype(np.int16),
            is_on=True,
        )
