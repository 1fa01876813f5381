from typing import Any

from spacy_ws.engine._stages import Stage
from spacy_ws.stages.names._names import NameFinder
from spacy_ws.storage.trie import Trie

LONG: int
RARE: int
BANDS: int
SHAPE_COUNT: int
APART: int
JOIN_IT: int
CUT_IT: int

class Grouping(Stage):
    trie: Trie
    def __init__(self, section: Any, names: NameFinder | None = None) -> None: ...
