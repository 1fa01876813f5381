"""Keeps some lines of a stream from training, to measure a tokenizer on."""

import heapq
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from zlib import crc32

from spacy_ws.files.sources import Paths
from spacy_ws.files.texts import TextFiles

SHARE = 0.05  # of the characters
MOST_CHARACTERS = 500_000
_LONGEST_LINE = 100_000
_WITH_BLANK_LINES = re.compile(r"[^\n]+\n*|\n+")


class HeldOut(TextFiles):
    """It holds the lines with the lowest hashes, so no copy of a held line is learned from."""

    def __init__(self, paths: Paths) -> None:
        super().__init__(paths)
        self._copies: dict[int, Counter[str]] = {}  # by hash
        self._highest_first: list[int] = []
        self._limit = 1 << 32  # lines with a hash from here up have been learned from
        self._size = 0

    @property
    def lines(self) -> list[str]:
        """Each once."""
        held = (line.strip("\n") for copies in self._copies.values() for line in copies)
        return list(dict.fromkeys(held))

    def rest_of(self, blocks: Iterable[str]) -> Iterator[str]:
        total = 0
        for block in blocks:
            total += len(block)
            yield "".join(line for line in _WITH_BLANK_LINES.findall(block) if not self._hold(line))
            while self._size > MOST_CHARACTERS:
                yield from self._give_back()
        # A line counts as often as it comes, since all its copies are kept from training.
        sizes = {key: sum(map(len, copies.elements())) for key, copies in self._copies.items()}
        size, most = sum(sizes.values()), SHARE * total
        for key in sorted(sizes, key=lambda key: (sizes[key] > most, key), reverse=True):
            # A last line stays, unless there would be too little else to learn from.
            if size > (most if len(self._copies) > 1 else total / 2):
                size -= sizes[key]
                yield from self._copies.pop(key).elements()

    def _hold(self, line: str) -> bool:
        key = crc32(line.strip().encode(errors="replace"))
        if key >= self._limit or len(line) > _LONGEST_LINE or line.isspace():
            return False
        if key not in self._copies:
            self._copies[key] = Counter()
            heapq.heappush(self._highest_first, -key)
        self._size += len(line) * (line not in self._copies[key])
        self._copies[key][line] += 1
        return True

    def _give_back(self) -> Iterator[str]:
        self._limit = -heapq.heappop(self._highest_first)
        copies = self._copies.pop(self._limit)
        self._size -= sum(map(len, copies))
        return copies.elements()
