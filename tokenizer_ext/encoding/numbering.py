"""Gives a tokenizer's own tokens the numbers of our words."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from tokenizers import Tokenizer

from spacy_ws.engine.segmenter import Segmenter
from tokenizer_ext.encoding._writer import EncodingWriter
from tokenizer_ext.encoding.inputs import Segment
from tokenizer_ext.encoding.pieces import normalising
from tokenizer_ext.parts import sibling
from tokenizer_ext.splitting import Span


class Numbering:
    """For a tokenizer that keeps its token ids."""

    def __init__(self, native: Tokenizer, segmenter: Segmenter, split_special_tokens: bool) -> None:
        self._segmenter = segmenter
        self._bare = sibling(native, native.model, native.pre_tokenizer)
        self._bare.encode_special_tokens = split_special_tokens
        self._normalise = normalising(native.normalizer)
        self._special = {
            number: self._normalise(token.content).strip()
            for number, token in native.get_added_tokens_decoder().items()
            if token.special
        }

    def encode(self, segments: list[Segment], is_pretokenized: bool) -> Iterator[EncodingWriter]:
        """The writer holds the tokens of each segment in turn."""
        inputs = [texts if is_pretokenized else texts[0] for texts, _ in segments]
        writer = EncodingWriter()
        for (texts, _), bare in zip(
            segments, self._bare.encode_batch(inputs, is_pretokenized), strict=True
        ):
            ids, offsets, words = bare.ids, bare.offsets, bare.word_ids
            if not is_pretokenized:
                spans = self._word_spans(texts[0], ids, offsets)
                words = _number(texts[0], spans, offsets, words)
            tokens = zip(ids, bare.tokens, offsets, words, strict=True)
            for number, token, (start, end), word in tokens:
                writer.add_token(number, token, start, end, word)
            yield writer

    def _word_spans(self, text: str, ids: list[int], offsets: list[Span]) -> list[Span]:
        """A special token in the text is one word, and what lies between is segmented apart."""
        spans: list[Span] = []
        at = 0
        for number, (start, end) in zip(ids, offsets, strict=True):
            # The model's own [UNK] has a special id too, but does not stand in the text.
            spelling = self._special.get(number)
            if spelling is not None and spelling in self._normalise(text[start:end]):
                spans += [(at + a, at + b) for a, b in self._segmenter.spans(text[at:start])]
                spans.append((start, end))
                at = end
        return spans + [(at + a, at + b) for a, b in self._segmenter.spans(text[at:])]


def _number(
    text: str, spans: list[Span], offsets: list[Span], native_words: list[int]
) -> Iterator[int]:
    """Count from 0 without gaps. Words that share a token share a number.

    Whitespace goes with the next word, or at the end with the last:

        words    我们 喜欢 北京        hello  big
        tokens   我 们喜 欢 北京       ▁hello ▁ big
        numbers  0  0    0  1          0      1 1
    """
    starts, ends = [start for start, _ in spans], [end for _, end in spans]
    number = reached = previous_native = -1
    for (start, end), native in zip(offsets, native_words, strict=True):
        first = max(0, min(bisect_right(ends, start), len(spans) - 1))
        around = text[max(0, start - 1) : start + 1]
        # As in app ##15, where only the tokenizer's own word holds the two together.
        continues = native == previous_native and around.isascii() and around.isalnum()
        number += first > reached and not continues
        reached = max(reached, first, bisect_left(starts, end) - 1)
        previous_native = native
        yield number
