"""The nVBE segmenter."""

from collections.abc import Mapping, Sequence
from typing import Any

from spacy_ws.engine.plan import Kernel
from spacy_ws.engine.word_costs import WordCosts
from spacy_ws.methods.nvbe._kernel import AutonomyKernel, Preprocessor, RisingEntropyKernel
from spacy_ws.methods.nvbe.section import RisesSection
from spacy_ws.staged import StagedSegmenter
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section


class NVBESegmenter(StagedSegmenter):
    __slots__ = ()

    @classmethod
    def _section_kinds(cls, options: Mapping[str, Any]) -> Sequence[type[Section]]:
        return [RisesSection if options["baseline"] else WordCosts]

    @classmethod
    def _open_kernel(cls, model: Model) -> Kernel:
        preprocessor = Preprocessor(model.options["setting"], model.options.get("numerals", False))
        if rises := model.find(RisesSection):
            return RisingEntropyKernel(rises, preprocessor)
        return AutonomyKernel(model.get(WordCosts), preprocessor)
