from collections.abc import Callable
from typing import Any

from spacy_ws.engine.segmenter import Segmenter

class TokenIds:
    def __init__(self, look_up: Callable[[str], tuple[object, bool]]) -> None: ...
    def segmented(
        self, text: str, segmenter: Segmenter
    ) -> tuple[list[Any], list[bool], list[str] | None]: ...
    def of_spans(self, text: str, spans: list[tuple[int, int]]) -> tuple[list[Any], list[bool]]: ...
