"""The units that kernels see, as numpy arrays for training."""

from typing import NamedTuple

import numpy as np

from spacy_ws.text._rules import units_of

# All whitespace, and the space around a text, looks alike to a model.
SPACE_ALIASES = {code: ord(" ") for code in range(0x3001) if chr(code).isspace() and code != 32}


class Units(NamedTuple):
    code: np.ndarray
    kind: np.ndarray
    gap: np.ndarray  # before each unit, and after the last
    start: np.ndarray  # likewise

    @classmethod
    def of(cls, buffers: tuple[bytearray, ...]) -> "Units":
        """From what compiled code exports, such as `Engine.units`."""
        return cls(*map(np.frombuffer, buffers, (np.uint32, np.uint8, np.uint8, np.int32)))


def to_units(text: str, rules: bool, respells: bool = True) -> Units:
    return Units.of(units_of(text, rules, respells))


def code_points(text: str) -> np.ndarray:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def spell(codes: np.ndarray) -> str:
    return codes.astype(np.uint32).tobytes().decode("utf-32-le", "surrogatepass")
