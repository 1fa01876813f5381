from collections.abc import Mapping
from typing import Any

from spacy_ws.core._decoder import WordCostKernel
from spacy_ws.core._engine import Kernel
from spacy_ws.core._trie import Trie

class Preprocessor(Kernel):
    def __init__(self, setting: int, numerals: bool) -> None: ...

class AutonomyKernel(WordCostKernel):
    def __init__(self, tables: Mapping[str, Any], preprocessor: Preprocessor) -> None: ...

class RisingEntropyKernel(Kernel):
    trie: Trie
    def __init__(self, tables: Mapping[str, Any], preprocessor: Preprocessor) -> None: ...
