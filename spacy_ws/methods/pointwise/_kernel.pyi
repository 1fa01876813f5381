from collections.abc import Mapping
from typing import Any

from numpy import ndarray

from spacy_ws.core._engine import Kernel
from spacy_ws.core._trie import Trie

UNKNOWN_COST: int
SHORT_WORD: int

class PointwiseKernel(Kernel):
    trie: Trie
    def __init__(self, tables: Mapping[str, Any]) -> None: ...
    def scores(self, text: str) -> bytearray: ...

def cheapest_path(n: int, matches: ndarray, costs: ndarray) -> bytearray: ...
