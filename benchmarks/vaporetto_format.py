"""Writes a KyTea model in Vaporetto's own format, which its Python package reads but cannot save.

That is bincode: the n-grams of characters and of their types, the words, and the bias.
"""

import io
import struct
from collections.abc import Callable, Iterator, Sequence
from typing import Any

MAGIC = b"VaporettoTokenizer 0.5.0\n"
TYPE_LETTERS = "DRHTKO"  # Vaporetto numbers them from 1


class KyteaReader:
    """For a binary model without tags."""

    def __init__(self, data: bytes) -> None:
        self.file = io.BytesIO(data)
        self.file.readline()
        _, _, tags, self.char_window, _, self.type_window, _, self.bands, *_ = self.read("??I5B?dB")
        if tags:
            raise ValueError("the KyTea model has tags")
        start = self.file.tell()
        self.alphabet = "\0" + data[start : data.index(0, start)].decode()
        self.file.seek(data.index(0, start) + 1)

    def read(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.file.read(struct.calcsize(f"<{layout}")))

    def vector(self, code: str = "h") -> tuple[int, ...]:
        return self.read(f"{self.read('I')[0]}{code}")

    def automaton(self, read_entry: Callable[[], Any]) -> dict[str, Any]:
        states = []
        for _ in range(self.read("BI")[1]):
            arcs = self.read("HI" * self.read("II")[1])
            states.append((arcs, self.vector("I"), *self.read("?")))
        if not states:
            return {}
        entries = [read_entry() for _ in range(*self.read("I"))]
        found, waiting = {}, [("", 0)]
        while waiting:
            key, state = waiting.pop()
            arcs, outputs, is_key = states[state]
            if is_key:
                found[key] = entries[outputs[0]]
            steps = zip(arcs[::2], arcs[1::2], strict=True)
            waiting += [(key + self.alphabet[letter], target) for letter, target in steps]
        return dict(sorted(found.items()))


def _number(value: int) -> bytes:
    if value < 251:
        return bytes([value])
    return struct.pack("<BH", 251, value) if value < 1 << 16 else struct.pack("<BI", 252, value)


def _signed(value: int) -> bytes:
    return _number(2 * value if value >= 0 else -2 * value - 1)


def _sequence(items: Sequence[bytes]) -> bytes:
    return _number(len(items)) + b"".join(items)


def _record(key: bytes, weights: Sequence[int]) -> bytes:
    return _number(len(key)) + key + _sequence([_signed(weight) for weight in weights])


def _words(reader: KyteaReader, roles: Sequence[int]) -> Iterator[bytes]:
    """`roles` has weights for a word's start, inside and end, by list and band of length."""
    lists_of = reader.automaton(lambda: (reader.vector("H"), *reader.read("B"))[1])
    for word, lists in lists_of.items():
        band = min(len(word), reader.bands) - 1
        places = [3 * (k * reader.bands + band) for k in range(8) if lists >> k & 1]
        start, inside, end = (sum(roles[at + role] for at in places) for role in range(3))
        yield _record(word.encode(), [start, *[inside] * (len(word) - 1), end]) + _number(0)


def from_kytea(data: bytes) -> bytes:
    reader = KyteaReader(data)
    (labels,) = reader.read("I")
    reader.read(f"B{labels}i?d?")
    characters, types, _ = (reader.automaton(reader.vector) for _ in range(3))
    roles, (bias, *_), _, _ = (reader.vector() for _ in range(4))
    character_grams = [
        _record(gram.encode(), weights[: 2 * reader.char_window + 1 - len(gram)])
        for gram, weights in characters.items()
    ]
    type_grams = [
        _record(
            bytes(TYPE_LETTERS.index(letter) + 1 for letter in gram),
            weights[: 2 * reader.type_window + 1 - len(gram)],
        )
        for gram, weights in types.items()
        if set(gram) <= set(TYPE_LETTERS)
    ]
    tables = map(_sequence, (character_grams, type_grams, list(_words(reader, roles))))
    windows, tag_models = bytes([reader.char_window, reader.type_window]), _sequence([])
    return b"".join([MAGIC, *tables, _signed(bias), windows, tag_models])
