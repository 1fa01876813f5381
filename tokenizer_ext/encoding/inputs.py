"""The start of encoding, as `tokenizers` does it: from inputs to segments."""

from collections.abc import Iterable
from typing import Any

# A text, or one side of a pair: its texts, of which there is one unless the input is already split
# into words, and 1 if it is the second of a pair. The cycle collector soon forgets plain tuples.
Segment = tuple[tuple[str, ...], int]


def read_inputs(inputs: Iterable[Any], is_pretokenized: bool) -> list[Segment]:
    if isinstance(inputs, str):
        raise TypeError("expected a list of inputs, got one str")
    segments = []
    for item in inputs:
        if (texts := _texts(item, is_pretokenized)) is not None:
            segments.append((texts, 0))
            continue
        is_pair = isinstance(item, (list, tuple)) and len(item) == 2
        for type_id, side in enumerate(item if is_pair else [item]):
            if (texts := _texts(side, is_pretokenized)) is None:
                expected = "a list of words" if is_pretokenized else "a text"
                hint = "" if is_pretokenized else "; lists of words need is_split_into_words=True"
                raise TypeError(f"expected {expected} or a pair, got {repr(item)[:60]}{hint}")
            segments.append((texts, type_id))
    try:
        "".join([text for texts, _ in segments for text in texts]).encode()
    except UnicodeEncodeError:
        raise TypeError("a text holds a lone surrogate, which `tokenizers` cannot take") from None
    return segments


def _texts(value: Any, is_pretokenized: bool) -> tuple[str, ...] | None:
    if not is_pretokenized:
        return (value,) if isinstance(value, str) else None
    words = value.tolist() if hasattr(value, "tolist") else value
    is_words = isinstance(words, (list, tuple)) and all(isinstance(word, str) for word in words)
    return tuple(words) if is_words else None
