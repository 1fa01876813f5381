from collections.abc import Mapping
from typing import Any

from spacy_ws.core._trie import Trie

class UserWords:
    trie: Trie
    def __init__(self, tables: Mapping[str, Any]) -> None: ...
