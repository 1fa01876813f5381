"""The nVBE segmenter."""

from spacy_ws.core._engine import Kernel
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.nvbe._kernel import AutonomyKernel, Preprocessor, RisingEntropyKernel


class NVBESegmenter(Segmenter):
    __slots__ = ("_kernel",)

    def _make_kernel(self) -> Kernel:
        options = self._model.options
        preprocessor = Preprocessor(options["setting"], options["numerals"])
        kernel_type = RisingEntropyKernel if options["baseline"] else AutonomyKernel
        self._kernel = kernel_type(self._model.tables, preprocessor)
        return self._kernel

    def _has_word(self, key: str) -> bool:
        return bool(self._kernel.trie.get(key))
