"""Reads word costs from a compiled MeCab dictionary, which MeCab's bindings do not expose."""

import struct
from pathlib import Path

_HEADER_BYTES = 72
_SHORTS_PER_TOKEN, _COST_FIELD = 8, 3


class WordCosts:
    def __init__(self, path: Path) -> None:
        data = memoryview(path.read_bytes())
        trie_bytes, token_bytes = struct.unpack_from("<2I", data, 24)
        self._trie = data[_HEADER_BYTES:][:trie_bytes].cast("i")  # pairs of base and check
        self._tokens = data[_HEADER_BYTES + trie_bytes :][:token_bytes].cast("h")

    def least(self, word: str) -> int:
        """The cost of the word's cheapest reading."""
        base = self._trie[0]
        for label in [*(byte + 1 for byte in word.encode()), 0]:
            if self._trie[2 * (base + label) + 1] != base:
                raise KeyError(word)
            base = self._trie[2 * (base + label)]
        first, count = divmod(-base - 1, 256)
        readings = range(first, first + count)
        return min(self._tokens[_SHORTS_PER_TOKEN * k + _COST_FIELD] for k in readings)
