from typing import Any

from spacy_ws.storage.trie import Trie

CHARACTERS: int
STRINGS: int
NAMED_STRINGS: int
SCORES: int
LONGEST_STRING: int
BANDS_IN_A_MARGIN: int
SCORE_BANDS: int

def contexts(text: str, gaps: Any, scores: Any, places: Any, trie: Trie) -> bytearray: ...
