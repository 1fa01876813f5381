from typing import Any

from spacy_ws.engine._engine import Engine
from spacy_ws.engine._results import Cutter

def segment_lines(engine: Engine, lines: bytes) -> bytes: ...
def segment_rows(
    engine: Engine, data: Any, offsets: Any, cutter: Cutter | None = None
) -> tuple[bytearray, bytearray, bytearray]: ...
