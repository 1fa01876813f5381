"""The pointwise segmenter."""

from collections.abc import Mapping, Sequence
from typing import Any

from spacy_ws.engine.plan import Kernel
from spacy_ws.engine.segmenter import Segmenter, engine_of, model_of, require_single
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.staged import StagedSegmenter
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section
from spacy_ws.support.errors import InputError, ModelError
from spacy_ws.text.characters import CUT, FREE, SCORE_SCALE


class PointwiseSegmenter(StagedSegmenter):
    __slots__ = ()

    @classmethod
    def _section_kinds(cls, options: Mapping[str, Any]) -> Sequence[type[Section]]:
        return [PointwiseSection]

    @classmethod
    def _open_kernel(cls, model: Model) -> Kernel:
        if model.get(PointwiseSection).slope is None:
            raise ModelError("it lacks its calibration")
        return model.get(PointwiseSection).open()

    def probabilities(self, text: str) -> list[float]:
        probabilities: list[float] = gap_probabilities(self, text).tolist()
        return probabilities


def gap_probabilities(segmenter: PointwiseSegmenter, text: str) -> Any:
    """`segmenter.probabilities(text)` as a numpy array."""
    import numpy as np

    from spacy_ws.text.units import Units

    engine, slope = engine_of(segmenter), model_of(segmenter).get(PointwiseSection).slope
    assert slope is not None
    units = Units.of(engine.units(text))
    scores = np.frombuffer(engine.scores(text), np.int16) / SCORE_SCALE
    learned = 1 / (1 + np.exp(np.clip(-slope * scores, -30, 30)))
    gap = units.gap[:-1]
    by_offset = np.zeros(len(text))
    by_offset[units.start[:-1]] = np.where(gap == FREE, learned, gap == CUT)
    return by_offset[1:]


def require_pointwise(segmenter: Segmenter, purpose: str) -> PointwiseSegmenter:
    require_single(segmenter, purpose)
    if not isinstance(segmenter, PointwiseSegmenter):
        raise InputError(f"{purpose} needs a pointwise model, not {model_of(segmenter).method}")
    return segmenter
