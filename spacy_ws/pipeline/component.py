"""The `word_segmenter` component."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from types import MappingProxyType
from typing import Any

from spacy.tokens import Doc
from spacy.training import Example

from spacy_ws.pipeline.holder import ModelHolder
from spacy_ws.pipeline.splitting import split_tokens
from spacy_ws.text.languages import UNSPACED, pattern_of

_UNSPACED = pattern_of(*UNSPACED)


class _NeededInTraining:
    """spaCy's `ListenedToComponent`, for the sake of its warning W086.

    Training skips a frozen component that does not annotate, and tells it nothing. This way,
    spaCy at least names the components that would then learn from unsplit tokens.
    """

    model = None
    listeners: Sequence[Any] = ()
    listener_map: Mapping[str, Sequence[Any]] = MappingProxyType({})

    @property
    def listening_components(self) -> list[str]:
        return list(self.listener_map)

    def add_listener(self, listener: Any, component_name: str) -> None:
        self.listener_map = {**self.listener_map, component_name: ()}

    def remove_listener(self, listener: Any, component_name: str) -> bool:
        return False

    def find_listeners(self, component: Any) -> None:
        if getattr(component, "is_trainable", False):
            self.add_listener(None, component.name)


class WordSegmenter(ModelHolder, _NeededInTraining):
    """Splits the tokens that hold unspaced script, and keeps all else.

    It builds a new Doc, because spaCy's retokenizer takes quadratic time over many splits.
    """

    _was_first = False  # in its pipeline, when it was pickled

    @property
    def _is_first(self) -> bool:
        return self._setting.is_first_component if self._setting else self._was_first

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_was_first": self._is_first}

    def __call__(self, doc: Doc) -> Doc:
        segmenter = self.segmenter
        pieces = [
            _cover(text, segmenter.spans(text)) if _UNSPACED.search(text) else [text]
            for text in (token.text for token in doc)
        ]
        return split_tokens(doc, pieces, self._is_first)

    def update(self, examples: Iterable[Example], **options: Any) -> None:
        """Learns nothing, but splits the training Docs, so that later components see words."""
        for example in examples:
            example.predicted = self(example.predicted)


def _cover(text: str, spans: list[tuple[int, int]]) -> list[str]:
    """The words, and any whitespace between them as pieces of its own."""
    edges = sorted({0, len(text), *(edge for span in spans for edge in span)})
    return [text[start:end] for start, end in pairwise(edges)]
