"""Builds the hash tables that _weight_table.pxd reads."""

import numpy as np

from spacy_ws.storage._weight_table import pack_weights

__all__ = ["pack_weights", "pair_table"]


def pair_table(left: np.ndarray, right: np.ndarray, values: np.ndarray) -> memoryview:
    """A weight table to be read with `pair_key`."""
    keys = (left.astype(np.uint64) + 1) << 32 | right.astype(np.uint64)
    return pack_weights(keys, values.astype(np.float32))
