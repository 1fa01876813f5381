"""The pointwise segmenter."""

from typing import Any

from spacy_ws.core.errors import InputError, ModelError
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.methods.pointwise._kernel import PointwiseKernel

# Quantised steps in one unit of the linear model's score.
SCALE = 512


class PointwiseSegmenter(Segmenter):
    __slots__ = ("_kernel",)

    def _make_kernel(self) -> PointwiseKernel:
        if not 0 < self._model.parameters["slope"] < 1000:
            raise ModelError("its calibration is out of range")
        self._kernel = PointwiseKernel(self._model.tables)
        return self._kernel

    def _has_word(self, key: str) -> bool:
        row = self._kernel.trie.get(key)
        return bool(self._model.tables["pointwise.rows"][8 * row + 7])

    def probabilities(self, text: str) -> list[float]:
        """Item i is the probability of a boundary between `text[i]` and `text[i + 1]`.

        It is exactly 0 or 1 where whitespace, a grapheme cluster, a rule or a user word decides.
        """
        probabilities: list[float] = self._probabilities(text).tolist()
        return probabilities

    def _probabilities(self, text: str) -> Any:
        import numpy as np

        from spacy_ws.core.units import CUT, FREE, Units

        units = Units.seen_by(self._engine, text)
        scores = np.frombuffer(self._kernel.scores(text), np.int16) / SCALE
        learned = 1 / (1 + np.exp(np.clip(-self._model.parameters["slope"] * scores, -30, 30)))
        gap = units.gap[:-1]
        by_offset = np.zeros(len(text))
        by_offset[units.start[:-1]] = np.where(gap == FREE, learned, gap == CUT)
        return by_offset[1:]


def require_pointwise(segmenter: Segmenter, purpose: str) -> PointwiseSegmenter:
    if not isinstance(segmenter, PointwiseSegmenter):
        raise InputError(f"{purpose} needs a pointwise model, not {segmenter._model.method}")
    return segmenter
