"""The units that kernels see, as numpy arrays for training. Mirrors _characters.pxd."""

from typing import NamedTuple

import numpy as np

from spacy_ws.core._engine import Engine, Kernel

KIND_NAMES = (
    "space",
    "han",
    "hiragana",
    "katakana",
    "latin",
    "digit",
    "letter",
    "mark",
    "punctuation",
    "symbol",
    "numeral",
)
SPACE, HAN, HIRAGANA, KATAKANA, LATIN, DIGIT, LETTER, MARK, PUNCTUATION, SYMBOL, NUMERAL = range(11)
FREE, CUT, JOIN, CLUSTER = range(4)

# All whitespace, and the space around a text, looks alike to a model.
SPACE_ALIASES = {code: ord(" ") for code in range(0x3001) if chr(code).isspace() and code != 32}


class Units(NamedTuple):
    code: np.ndarray
    kind: np.ndarray
    gap: np.ndarray  # before each unit, and after the last
    start: np.ndarray  # likewise

    @classmethod
    def seen_by(cls, engine: Engine, text: str, decided: bool = False) -> "Units":
        types = (np.uint32, np.uint8, np.uint8, np.int32)
        return cls(*map(np.frombuffer, engine.units(text, decided), types))


def to_units(text: str, rules: bool) -> Units:
    return Units.seen_by(Engine(Kernel(), rules, None), text)


def code_points(text: str) -> np.ndarray:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def spell(codes: np.ndarray) -> str:
    return codes.astype(np.uint32).tobytes().decode("utf-32-le", "surrogatepass")
