from collections.abc import Mapping
from typing import Any

from spacy_ws.methods.lattice._counts import CountModel

def syllable_keys(source: str) -> list[int]: ...

class Transliterator:
    cache_limit: int
    cache_size: int
    def __init__(self, tables: Mapping[str, Any], english: CountModel) -> None: ...
    def guess(self, source: str, count: int, beam_width: int = ...) -> list[tuple[int, float]]: ...
