"""Takes an even sample of a stream of text, in bounded memory."""

import heapq
import random
from collections.abc import Iterable

_LONGEST_PIECE = 20_000  # characters of a line


def sampled(texts: Iterable[str], most: int) -> tuple[list[str], int]:
    """Lines of at most that many characters in all, in their order. And how many there were."""
    rng, total, size, bar = random.Random(0), 0, 0, 0.0
    kept: list[tuple[float, int, str]] = []  # a heap, whose lowest draw goes first
    for line in (line for text in texts for line in text.split("\n") if line.strip()):
        for at in range(0, len(line), _LONGEST_PIECE):
            piece, draw = line[at : at + _LONGEST_PIECE], rng.random()
            total += len(piece)
            if draw > bar:
                heapq.heappush(kept, (draw, total, piece))
                size += len(piece)
            while size > most:
                bar, _, dropped = heapq.heappop(kept)
                size -= len(dropped)
    return [piece for _, _, piece in sorted(kept, key=lambda item: item[1])], total
