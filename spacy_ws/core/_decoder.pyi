from collections.abc import Mapping
from typing import Any

from spacy_ws.core._engine import Kernel
from spacy_ws.core._trie import Trie

class PathKernel(Kernel): ...

class WordCostKernel(PathKernel):
    trie: Trie
    def __init__(self, tables: Mapping[str, Any]) -> None: ...
