"""The pointwise segmenter."""

from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.pointwise._kernel import PointwiseKernel

# Quantised steps in one unit of the linear model's score.
SCALE = 512


class PointwiseSegmenter(Segmenter):
    __slots__ = ("_kernel",)

    def _make_kernel(self) -> PointwiseKernel:
        self._kernel = PointwiseKernel(self._model.tables)
        return self._kernel

    def _has_word(self, key: str) -> bool:
        row = self._kernel.trie.get(key)
        return bool(self._model.tables["pointwise.rows"][8 * row + 7])
