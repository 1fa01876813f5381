"""Learns merges inside words: from the bytes up, or where another tokenizer's merges end.

Each gap has a weight, and the pair with the greatest sum is merged. Inside a word, the weight is
the word's count. In the sample of running text, a gap between words has a penalty:

    words    し た | あ し た | し か        sample    話 し / た 。
    weights   3       9  9      5                      0   -20  0

Here し+た has 3 + 9 - 20, so あした is reached by way of あし. The trainer of `tokenizers` can do
none of this, and takes no counts.
"""

from collections.abc import Callable, Container
from typing import NamedTuple

import numpy as np

from spacy_ws.subwords._merger import BREAK, Merger
from spacy_ws.subwords.counting import Words
from spacy_ws.subwords.sample import Sample, end_to_end
from spacy_ws.support.progress import progress


class NewToken(NamedTuple):
    left: bytes
    right: bytes = b""  # none for a letter that the alphabet lacked


def learn_merges(
    words: Words,
    encode: Callable[[str], list[bytes]],
    known: Container[bytes],
    room: int,
    crossing_cost: int,
) -> list[NewToken]:
    """`encode` gives a word's tokens so far. Those that are not `known` are letters to be added.

    A use across two words costs `crossing_cost`, where one inside a word gains 1.
    """
    numbers: dict[bytes, int] = {}

    def symbols_of(word: str) -> list[int]:
        return [numbers.setdefault(token, len(numbers)) for token in encode(word)]

    with progress("Counting pairs"):
        symbols, weights = _weighted_symbols(words, symbols_of, crossing_cost)
        tokens = list(numbers)
        letters = _missing_letters(tokens, known, symbols, weights)
        merger = Merger(symbols, weights)
    learned: list[NewToken] = []
    with progress("Learning merges", room) as advance:
        while len(learned) < room:
            weight, left, right = merger.take_best() or (0, 0, 0)
            # A letter weighs at least as much as any pair that it is in, so it comes first.
            while letters and letters[-1][0] >= weight:
                learned.append(NewToken(letters.pop()[1]))
            if weight == 0:
                break
            merged = tokens[left] + tokens[right]
            is_new = merged not in known and merged not in numbers
            if is_new and _respects_characters(tokens[left], tokens[right]):
                numbers[merged] = len(tokens)
                tokens.append(merged)
                merger.merge(left, right, numbers[merged])
                learned.append(NewToken(tokens[left], tokens[right]))
                advance(1)
    return learned[:room]


def _respects_characters(left: bytes, right: bytes) -> bool:
    """A merge either goes on with an unfinished character, or joins whole ones."""
    if _continues(left[0]):
        return False
    return _continues(right[0]) or right.decode(errors="ignore").encode() == right


def _continues(byte: int) -> bool:
    return 0x80 <= byte < 0xC0


def _weighted_symbols(
    words: Words, symbols_of: Callable[[str], list[int]], crossing_cost: int
) -> tuple[np.ndarray, np.ndarray]:
    """The distinct words with breaks between them, then the sample; and the weight after each."""
    listed, sizes = end_to_end([*symbols_of(word), BREAK] for word in words.counts)
    inside = np.repeat(np.fromiter(words.counts.values(), np.int64), sizes)

    sample = words.sample if crossing_cost else Sample([], np.zeros(0, int), 1)
    running, ends_word = sample.spelled(symbols_of)
    between = ends_word * -crossing_cost * sample.scale
    symbols = np.concatenate([[BREAK], listed, running, [BREAK]], dtype=np.int32)
    return symbols, np.concatenate([[0], inside, between, [0]], dtype=np.int64)


def _missing_letters(
    tokens: list[bytes], known: Container[bytes], symbols: np.ndarray, weights: np.ndarray
) -> list[tuple[float, bytes]]:
    """From the least useful, each with the weight of the byte tokens that it would save."""
    is_counted = (weights > 0) & (symbols != BREAK)
    counts = np.bincount(symbols[is_counted], weights[is_counted], len(tokens)).tolist()
    return sorted(
        (count * max(len(token) - 1, 1), token)
        for token, count in zip(tokens, counts, strict=True)
        if token not in known
    )
