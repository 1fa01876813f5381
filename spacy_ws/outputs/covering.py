"""Fits entities to a host's tokens."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence

from spacy_ws.engine.token import Entity


def covering(entities: Iterable[Entity], starts: Sequence[int]) -> Iterator[tuple[Entity, slice]]:
    """Each with the tokens that it touches, of those that start at these offsets.

    A coarse word may reach past an entity. If it holds parts of two, the first has it.
    """
    taken = 0
    for entity in entities:
        first, end = bisect_right(starts, entity.start) - 1, bisect_left(starts, entity.end)
        if max(first, taken) < end:
            yield entity, slice(max(first, taken), end)
            taken = end
