from spacy_ws.engine._decoder import PathKernel
from spacy_ws.methods.lattice._templates import Templates
from spacy_ws.methods.lattice.section import LatticeSection
from spacy_ws.methods.lattice.transliteration._search import Transliterator
from spacy_ws.methods.pointwise._kernel import PointwiseKernel

FIRST_WORD: int

class LatticeKernel(PathKernel):
    beam_width: int
    transliterator: Transliterator | None
    def __init__(
        self, section: LatticeSection, pointwise: PointwiseKernel, templates: Templates
    ) -> None: ...
    def best_score(self, text: str) -> float: ...
