"""A sample of running text, which shows the tokens that would reach across words.

A stock tokenizer knows nothing of words, so a token that was learned inside one also matches across
two. Both trainers weigh that against what the token saves.
"""

from array import array
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from spacy_ws.subwords._merger import BREAK

SAMPLE_BYTES = 1 << 23
_PASSAGE = 256  # chunks


class Sample(NamedTuple):
    """Passages from all over the text."""

    chunks: list[list[str]]  # the distinct ones, each as its words
    order: np.ndarray  # the passages, as places in that list
    scale: int  # how many times as long the whole text is

    def spelled(self, symbols_of: Callable[[str], Iterable[int]]) -> tuple[np.ndarray, np.ndarray]:
        """Its symbols, and whether each ends a chunk. BREAK stands where a pre-tokenizer cuts."""

        def of_chunk(words: list[str]) -> list[int]:
            symbols = [symbol for word in words for symbol in (BREAK, *symbols_of(word))]
            return symbols[1:] or [BREAK]

        distinct, sizes = end_to_end(map(of_chunk, self.chunks))
        source_ends, sizes = np.cumsum(sizes)[self.order], sizes[self.order]
        ends = np.cumsum(sizes)
        symbols = distinct[np.arange(sizes.sum()) + np.repeat(source_ends - ends, sizes)]
        is_last = np.zeros(len(symbols), bool)
        is_last[ends - 1] = True
        return symbols, is_last


def end_to_end(rows: Iterable[list[int]]) -> tuple[np.ndarray, np.ndarray]:
    """Their items, and their sizes."""
    items, sizes = array("i"), array("q")
    for row in rows:
        items.extend(row)
        sizes.append(len(row))
    return np.asarray(items), np.asarray(sizes)


class Sampler:
    """Keeps every passage, then every second one, every fourth and so on, as room runs out."""

    def __init__(self) -> None:
        self._passages: list[pa.Array] = []
        self._seen, self._step, self._bytes = 0, 1, 0

    def add(self, chunks: pa.Array) -> None:
        starts = range(0, len(chunks), _PASSAGE)
        for start in starts[-self._seen % self._step :: self._step]:
            # A slice would keep the whole batch alive.
            self._passages.append(pa.concat_arrays([chunks.slice(start, _PASSAGE)]))
            self._bytes += self._passages[-1].nbytes
        self._seen += len(starts)
        while self._bytes > SAMPLE_BYTES and len(self._passages) > 1:
            self._passages, self._step = self._passages[::2], 2 * self._step
            self._bytes = sum(passage.nbytes for passage in self._passages)

    def sample(self, words_of: Callable[[str], list[str]]) -> Sample:
        running = pa.chunked_array(self._passages, pa.string()).combine_chunks().dictionary_encode()
        chunks = list(map(words_of, running.dictionary.to_pylist()))
        return Sample(chunks, running.indices.to_numpy(), self._step)
