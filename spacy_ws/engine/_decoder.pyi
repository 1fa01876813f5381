from spacy_ws.engine._engine import Kernel
from spacy_ws.engine.word_costs import WordCosts
from spacy_ws.tables._trie import Trie

BOUNDARY: int

class PathKernel(Kernel):
    trie: Trie

class WordCostKernel(PathKernel):
    def __init__(self, section: WordCosts) -> None: ...
