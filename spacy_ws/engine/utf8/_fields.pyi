from collections.abc import Sequence
from typing import Any

from spacy_ws.engine.plan import Engine

def label_rows(
    engine: Engine, data: Any, offsets: Any, fields: Sequence[int]
) -> tuple[bytearray, list[tuple[bytearray, Any, Any]]]: ...
