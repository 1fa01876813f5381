from spacy_ws.engine._stages import Kernel
from spacy_ws.engine.word_costs import WordCosts
from spacy_ws.storage._trie import Trie

BOUNDARY: int

class PathKernel(Kernel):
    trie: Trie

class WordCostKernel(PathKernel):
    def __init__(self, section: WordCosts) -> None: ...
