from numpy import ndarray

from spacy_ws.engine.plan import Kernel
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.storage.trie import Trie

REACH: int
SHORT_WORD: int
ROW_SIZE: int
WEIGHT_LANES: int

class PointwiseKernel(Kernel):
    trie: Trie
    def __init__(self, section: PointwiseSection) -> None: ...
    def word_rarity(self, word: str) -> float: ...
    def scores(self, text: str, respells: bool = True) -> bytearray: ...

def cheapest_path(n: int, matches: ndarray, costs: ndarray) -> bytearray: ...
