"""Words and sentences for datatrove's filters and deduplication."""

from typing import Any

from datatrove.utils.word_tokenizers import WordTokenizer

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.loading import ModelSpec, load
from spacy_ws.text.languages import MODEL_NAMES


class DatatroveTokenizer(WordTokenizer):
    def __init__(self, model: ModelSpec) -> None:
        self._segmenter: Segmenter = load(model)
        # datatrove copies a pipeline for each task, and a name is smaller than its model.
        self._source = model if isinstance(model, str) and model in MODEL_NAMES else self._segmenter
        super().__init__(model_of(self._segmenter).language)

    def word_tokenize(self, text: str) -> list[str]:
        return self._segmenter.segment(text)

    def sent_tokenize(self, text: str) -> list[str]:
        return self._segmenter.sentences(text)

    def span_tokenize(self, text: str) -> list[tuple[int, int]]:
        return [(start, end) for _, start, end in self._segmenter.sentences(text, offsets=True)]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._source,)

    def __deepcopy__(self, memo: object) -> "DatatroveTokenizer":
        return self

    def __repr__(self) -> str:
        return f"datatrove_tokenizer({self._source!r})"
