"""Writes the items of `KanaSection.runs`."""

from collections.abc import Sequence

from spacy_ws.stages.kana._sounds import (
    ENDS_SOUND,
    HAS_NEXT,
    KANA_BASE,
    MOST_ITEMS,
    PADDING,
    TAUGHT,
)
from spacy_ws.support.errors import InputError

Item = tuple[int, Sequence[str]]  # a head, and the sound of each character or of all


class RunWriter:
    def __init__(self) -> None:
        self._runs = bytearray(TAUGHT + 1)
        self._offsets: dict[bytes, int] = {}

    def add(self, items: Sequence[Item]) -> int:
        """Returns the offset of the first."""
        items, run = items[:MOST_ITEMS], bytearray()
        for number, (head, sounds) in enumerate(items, 1):
            kana = b"".join(map(_packed, sounds))
            run += bytes([head | HAS_NEXT * (number < len(items)), len(kana)]) + kana
        offset = self._offsets.setdefault(bytes(run), len(self._runs))
        if offset == len(self._runs):
            self._runs += run
        return offset

    def finished(self) -> bytes:
        return bytes(self._runs) + bytes(PADDING)


def _packed(sound: str) -> bytes:
    codes = [ord(kana) - KANA_BASE for kana in sound]
    if not all(0 < code < 0x60 for code in codes):
        raise InputError(f"the reading {sound!r} is not in Katakana")
    return bytes([*codes[:-1], *(last | ENDS_SOUND for last in codes[-1:])])
