from collections.abc import Mapping
from typing import Any

from numpy import ndarray

from spacy_ws.core._engine import Kernel

def table_features(tables: ndarray, wide: bool) -> bytearray: ...

class AICKernel(Kernel):
    def __init__(self, tables: Mapping[str, Any], wide: bool) -> None: ...
    def scores(self, text: str) -> list[float]: ...
