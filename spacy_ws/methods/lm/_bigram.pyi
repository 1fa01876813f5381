from collections.abc import Mapping
from typing import Any

from spacy_ws.core._decoder import PathKernel
from spacy_ws.core._trie import Trie

class BigramKernel(PathKernel):
    trie: Trie
    def __init__(self, tables: Mapping[str, Any], longest_unknown: int) -> None: ...
