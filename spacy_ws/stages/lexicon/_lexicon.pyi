from typing import Any

from spacy_ws.storage.trie import Trie

IS_LAST: int
IS_OPEN: int
PRIOR_SHIFT: int
PRIOR_COUNT: int
EVIDENCE_SHIFT: int
EVIDENCE_COUNT: int
MOST_ENTRIES: int
COUNT_SHIFT: int

class Lexicon:
    trie: Trie
    def __init__(self, section: Any, tag_count: int) -> None: ...
