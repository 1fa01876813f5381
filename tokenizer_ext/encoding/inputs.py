"""The two ends of encoding, as `tokenizers` does them: inputs to segments, and back to rows."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from tokenizers import Encoding, Tokenizer


class Segment(NamedTuple):
    """A text, or one side of a pair."""

    texts: list[str]  # one, unless the input is already split into words
    type_id: int  # 1 for the second of a pair


def read_inputs(inputs: Iterable[Any], is_pretokenized: bool) -> list[Segment]:
    if isinstance(inputs, str):
        raise TypeError("expected a list of inputs, got one str")
    segments = []
    for item in inputs:
        if (texts := _texts(item, is_pretokenized)) is not None:
            segments.append(Segment(texts, 0))
            continue
        is_pair = isinstance(item, (list, tuple)) and len(item) == 2
        for type_id, side in enumerate(item if is_pair else [item]):
            if (texts := _texts(side, is_pretokenized)) is None:
                expected = "a list of words" if is_pretokenized else "a text"
                hint = "" if is_pretokenized else "; lists of words need is_split_into_words=True"
                raise TypeError(f"expected {expected} or a pair, got {repr(item)[:60]}{hint}")
            segments.append(Segment(texts, type_id))
    try:
        "".join([text for segment in segments for text in segment.texts]).encode()
    except UnicodeEncodeError:
        raise TypeError("a text holds a lone surrogate, which `tokenizers` cannot take") from None
    return segments


def _texts(value: Any, is_pretokenized: bool) -> list[str] | None:
    if not is_pretokenized:
        return [value] if isinstance(value, str) else None
    words = value.tolist() if hasattr(value, "tolist") else value
    is_words = isinstance(words, (list, tuple)) and all(isinstance(word, str) for word in words)
    return list(words) if is_words else None


def finish_rows(
    settings: Tokenizer,
    segments: list[Segment],
    encodings: Iterator[Encoding],
    add_special_tokens: bool,
) -> list[Encoding]:
    """Pair, truncate, post-process and pad, by the settings of a tokenizer."""
    rows = []
    for at, segment in enumerate(segments, 1):
        if segment.type_id == 0:
            first = next(encodings)
            second = next(encodings) if at < len(segments) and segments[at].type_id else None
            rows.append(settings.post_process(first, second, add_special_tokens))
    # So far, each row is padded as a batch of one would be.
    if rows and (padding := settings.padding) and padding["length"] is None:
        style = {key: padding[key] for key in ("direction", "pad_id", "pad_type_id", "pad_token")}
        longest = max(map(len, rows))
        for row in rows:
            row.pad(longest, **style)
    return rows
