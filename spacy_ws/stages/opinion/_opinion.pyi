from typing import Any

from spacy_ws.engine.plan import Reviewer
from spacy_ws.storage.trie import Trie

EMBEDDING: int
FIRST_LAYER: int
SECOND_LAYER: int
FOLD_SHIFT: int
SECOND_SHIFT: int
OUTPUT_SHIFT: int
TRAITS: int
LENGTHS: int
SLOTS: int
ITS_INSIDE: int
ITS_EDGES_TOO: int

class Opinion(Reviewer):
    trie: Trie
    taught: Trie
    def __init__(self, section: Any) -> None: ...
