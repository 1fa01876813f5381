from collections.abc import Mapping
from typing import Any

from spacy_ws.core._decoder import PathKernel
from spacy_ws.core._engine import Engine
from spacy_ws.core._trie import Trie
from spacy_ws.methods.lattice._features import Features
from spacy_ws.methods.lattice.transliteration._search import Transliterator

FIRST_WORD: int

class LatticeKernel(PathKernel):
    trie: Trie
    transliterator: Transliterator | None
    def __init__(
        self,
        tables: Mapping[str, Any],
        parameters: Mapping[str, Any],
        features: Features,
    ) -> None: ...
    def tagged_spans(
        self, engine: Engine, text: str
    ) -> tuple[list[tuple[int, int, int]], float]: ...
