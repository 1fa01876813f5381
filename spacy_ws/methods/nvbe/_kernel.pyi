from spacy_ws.engine.plan import Kernel
from spacy_ws.engine.word_costs import WordCostKernel, WordCosts
from spacy_ws.methods.nvbe.section import RisesSection

RISES_RIGHT: int
RISES_LEFT: int

class Preprocessor(Kernel):
    def __init__(self, setting: int, numerals: bool) -> None: ...

class AutonomyKernel(WordCostKernel):
    def __init__(self, section: WordCosts, preprocessor: Preprocessor) -> None: ...

class RisingEntropyKernel(Kernel):
    def __init__(self, section: RisesSection, preprocessor: Preprocessor) -> None: ...
