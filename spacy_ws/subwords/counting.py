"""Counts the words of a stream of texts, in memory that follows the number of distinct words."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.subwords.chunks import SEPARATOR, cut_into_chunks
from spacy_ws.subwords.sample import Sample, Sampler
from spacy_ws.support.parallel import map_in_order

LONGEST_WORD = 32  # characters; a longer one is counted in parts, so no token is longer
BATCH_SIZE = 1 << 20  # characters
MOST_WAITING = 1 << 19  # distinct chunks. Those of code and markup would never stop growing.
_MOST_THREADS = 4

Split = Callable[[str], list[str]]  # a chunk into the words that tokens may be learned from


class Words(NamedTuple):
    counts: Counter[str]
    sample: Sample


def count_words(
    texts: Iterable[str], segmenter: Segmenter, split: Split, left_out: Iterable[str] = ()
) -> Words:
    """Nothing is counted in or across the strings that are `left_out`."""
    counts: Counter[str] = Counter()
    waiting: Counter[str] = Counter()
    sampler = Sampler()

    def words_of(chunk: str) -> list[str]:
        return [part for word in split(chunk) for part in in_parts(word, LONGEST_WORD)]

    def count_waiting() -> None:
        for chunk, count in waiting.items():
            for word in words_of(chunk):
                counts[word] += count
        waiting.clear()

    batches = _batches(_without(left_out, texts))
    n_threads = min(os.cpu_count() or 1, _MOST_THREADS)
    for chunks in map_in_order(partial(cut_into_chunks, segmenter), batches, n_threads):
        distinct, frequencies = chunks.value_counts().flatten()
        waiting.update(dict(zip(distinct.to_pylist(), frequencies.to_pylist(), strict=True)))
        sampler.add(chunks)
        if len(waiting) > MOST_WAITING:
            count_waiting()
    count_waiting()
    return Words(counts, sampler.sample(words_of))


def in_parts(text: str, size: int) -> Iterator[str]:
    return (text[at : at + size] for at in range(0, len(text), size))


def _without(strings: Iterable[str], texts: Iterable[str]) -> Iterable[str]:
    longest_first = "|".join(map(re.escape, sorted(strings, key=len, reverse=True)))
    return map(partial(re.compile(longest_first).sub, SEPARATOR), texts) if longest_first else texts


def _in_batches(text: str) -> Iterator[str]:
    """Each ends with a line, if one ends in it."""
    start = 0
    while len(text) - start > BATCH_SIZE:
        end = text.rfind("\n", start, start + BATCH_SIZE) + 1 or start + BATCH_SIZE
        yield text[start:end]
        start = end
    yield text[start:]


def _batches(texts: Iterable[str]) -> Iterator[str]:
    batch, size = [], 0
    for text in filter(None, texts):
        for part in _in_batches(text):
            batch.append(part)
            size += len(part) + 1
            if size >= BATCH_SIZE:
                yield SEPARATOR.join(batch)
                batch, size = [], 0
    if batch:
        yield SEPARATOR.join(batch)
