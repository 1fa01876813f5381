"""The pre-tokenizer."""

from typing import Any

from tokenizers import NormalizedString, PreTokenizedString
from tokenizers.pre_tokenizers import PreTokenizer

from spacy_ws.methods.catalogue import ModelSpec, load

_FAN_OUT = 12


def pre_tokenizer(model: ModelSpec) -> PreTokenizer:
    """A pre-tokenizer that splits at the word boundaries of "ja", "zh", a path or a Segmenter."""
    return PreTokenizer.custom(WordSplitter(model))


class WordSplitter:
    def __init__(self, model: ModelSpec) -> None:
        self.segmenter = load(model)

    def pre_tokenize(self, text: PreTokenizedString) -> None:
        text.split(self._split)

    def _split(self, index: int, text: NormalizedString) -> list[NormalizedString]:
        return _slices(text, self.segmenter.spans(text.normalized), 0)


def _slices(text: Any, spans: list[tuple[int, int]], offset: int) -> list[NormalizedString]:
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
