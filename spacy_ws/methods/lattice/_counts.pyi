from collections.abc import Mapping
from typing import Any

from spacy_ws.core._trie import Trie

class CountModel:
    trie: Trie
    def __init__(self, tables: Mapping[str, Any], name: str) -> None: ...
