from collections.abc import Mapping

from numpy import ndarray

from spacy_ws.methods.lattice._kernel import LatticeKernel
from spacy_ws.text.units import Units

class Perceptron:
    def __init__(
        self, kernel: LatticeKernel, units: Units, arrays: Mapping[str, ndarray], margin: float
    ) -> None: ...
    def learn_from(self, sentences: ndarray) -> int: ...
    def averages(self) -> tuple[bytearray, bytearray]: ...
