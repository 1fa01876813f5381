from collections.abc import Sequence
from typing import Any

from spacy_ws.engine._engine import Engine

class Table:
    def __init__(self, engine: Engine, fields: Sequence[int]) -> None: ...
    def label_rows(
        self, data: Any, offsets: Any
    ) -> tuple[Any, list[tuple[bytearray, Any, Any]]]: ...
