from collections.abc import Mapping

from numpy import ndarray

from spacy_ws.core.units import Units
from spacy_ws.methods.lattice._kernel import LatticeKernel

class Perceptron:
    def __init__(
        self, kernel: LatticeKernel, units: Units, arrays: Mapping[str, ndarray], margin: float
    ) -> None: ...
    def learn_from(self, sentences: ndarray) -> int: ...
    def averages(self) -> tuple[bytearray, bytearray]: ...
