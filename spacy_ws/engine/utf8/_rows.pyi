from typing import Any

from spacy_ws.engine.plan import Cutter, Engine, TermFinder

_Buffers = tuple[bytearray, bytes, bytearray, bytearray]

def split_lines(lines: bytes) -> tuple[bytes, bytearray]: ...
def segment_rows(
    engine: Engine, data: Any, offsets: Any, cutter: Cutter | None = None
) -> _Buffers: ...
def term_rows(
    finder: TermFinder, data: Any, offsets: Any, is_query: bool, keeps_surrogates: bool
) -> _Buffers: ...
