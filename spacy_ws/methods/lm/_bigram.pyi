from spacy_ws.engine._decoder import PathKernel
from spacy_ws.methods.lm.section import BigramSection

UNKNOWN: int
FIRST_WORD: int

class BigramKernel(PathKernel):
    def __init__(self, section: BigramSection) -> None: ...
