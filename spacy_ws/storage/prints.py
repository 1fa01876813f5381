"""A table that gives each of many strings a byte, in four bytes and without holding the string.

A string's digest says where to start looking, and its top 24 bits are the string's fingerprint:

    digest    0x9f3a1c 000005 e210
    slots     ... [5] 0x77b204_03   [6] 0x9f3a1c_2a   [7] 0 ...     so the value is 0x2a

About one absent string in five million is taken for another.
"""

from array import array
from collections.abc import Mapping

from spacy_ws.storage._prints import MOST_PROBES, Prints, digest_of

__all__ = ["Prints", "digest_of", "print_slots"]

_MOST_LOAD = 0.75


def print_slots(values: Mapping[int, int]) -> "array[int]":
    """From digests and their values, from 1 to 255. A few of the last may find no room."""
    size = 1 << int(len(values) / _MOST_LOAD).bit_length()
    slots = array("I", bytes(4 * size))
    for digest, value in values.items():
        for at in range(digest >> 16, (digest >> 16) + MOST_PROBES):
            if slots[at % size] == 0:
                slots[at % size] = digest >> 40 << 8 | value
                break
    return slots
