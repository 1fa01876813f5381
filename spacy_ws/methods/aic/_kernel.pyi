from numpy import ndarray

from spacy_ws.engine.plan import Kernel
from spacy_ws.methods.aic.section import AICSection

def table_features(contingencies: ndarray, wide: bool) -> bytearray: ...

class AICKernel(Kernel):
    def __init__(self, section: AICSection, wide: bool) -> None: ...
    def scores(self, text: str) -> list[float]: ...
