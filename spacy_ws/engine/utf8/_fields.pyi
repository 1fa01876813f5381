from collections.abc import Callable, Sequence
from typing import Any

from spacy_ws.engine._engine import Engine

class Table:
    def __init__(
        self, engine: Engine, fields: Sequence[int], allocate: Callable[[int], Any] | None = None
    ) -> None: ...
    def label_rows(self, data: Any, offsets: Any) -> tuple[bytearray, list[tuple[Any, ...]]]: ...
