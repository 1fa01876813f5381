from typing import Any

from spacy_ws.engine._engine import Engine

def segment_lines(engine: Engine, lines: bytes) -> bytes: ...
def segment_rows(
    engine: Engine, data: Any, offsets: Any
) -> tuple[bytearray, bytearray, bytearray]: ...
