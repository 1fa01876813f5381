"""The AIC segmenter."""

from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.aic._kernel import AICKernel


class AICSegmenter(Segmenter):
    __slots__ = ()

    def _make_kernel(self) -> AICKernel:
        return AICKernel(self._model.tables, self._model.options["table"] == "2x4")
