"""The pre-tokenizer."""

from contextvars import ContextVar
from typing import Any

from tokenizers import NormalizedString, PreTokenizedString
from tokenizers.pre_tokenizers import PreTokenizer

from spacy_ws.loading import ModelSpec, load

Span = tuple[int, int]
_FAN_OUT = 12
_callers: ContextVar[list["WordSplitter"] | None] = ContextVar("callers", default=None)


def pre_tokenizer(model: ModelSpec, *, keep_whitespace: bool = False) -> PreTokenizer:
    """A pre-tokenizer that splits at the word boundaries of a model: a name, path or Segmenter.

    Whitespace is dropped, or with `keep_whitespace` stays at the front of the next word.
    """
    return PreTokenizer.custom(WordSplitter(model, keep_whitespace))


class WordSplitter:
    def __init__(self, model: ModelSpec, keep_whitespace: bool) -> None:
        self.segmenter = load(model)
        self.keep_whitespace = keep_whitespace

    def spans(self, text: str) -> list[Span]:
        spans = self.segmenter.spans(text)
        if not self.keep_whitespace:
            return spans
        ends = [end for _, end in spans]
        ends += [len(text)] if len(text) > max(ends[-1:], default=0) else []
        return list(zip([0, *ends], ends, strict=False))

    def words(self, texts: list[str]) -> list[list[str]]:
        if not self.keep_whitespace:
            return self.segmenter.segment_batch(texts)
        return [[text[start:end] for start, end in self.spans(text)] for text in texts]

    def pre_tokenize(self, text: PreTokenizedString) -> None:
        if (callers := _callers.get()) is not None:
            callers.append(self)
        text.split(self._split)

    def _split(self, index: int, text: NormalizedString) -> list[NormalizedString]:
        return _slices(text, self.spans(text.normalized), 0)


def splitter_inside(step: PreTokenizer) -> WordSplitter | None:
    """`tokenizers` does not give a custom object back, so run it and let it name itself."""
    callers: list[WordSplitter] = []
    token = _callers.set(callers)
    try:
        step.pre_tokenize_str("")
    finally:
        _callers.reset(token)
    return callers[0] if callers else None


def _slices(text: Any, spans: list[Span], offset: int) -> list[NormalizedString]:
    """Each slice costs the length of its parent, so long texts are cut in stages."""
    if len(spans) <= 2 * _FAN_OUT:
        return [text.slice((start - offset, end - offset)) for start, end in spans]
    size = max(_FAN_OUT, -(-len(spans) // _FAN_OUT))
    pieces = []
    for at in range(0, len(spans), size):
        group = spans[at : at + size]
        start, end = group[0][0], group[-1][1]
        pieces += _slices(text.slice((start - offset, end - offset)), group, start)
    return pieces
