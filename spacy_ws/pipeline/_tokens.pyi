from collections.abc import Callable
from typing import Any

from spacy_ws.engine.stages import Engine

class TokenIds:
    def __init__(self, look_up: Callable[[str], tuple[int, bool]]) -> None: ...
    def segmented(
        self, text: str, engine: Engine
    ) -> tuple[list[Any], list[bool], list[str] | None]: ...
    def of_spans(self, text: str, spans: list[tuple[int, int]]) -> tuple[list[Any], list[bool]]: ...
