"""The AIC segmenter."""

from collections.abc import Mapping, Sequence
from typing import Any

from spacy_ws.engine.plan import Kernel
from spacy_ws.methods.aic.section import AICSection
from spacy_ws.staged import StagedSegmenter
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section


class AICSegmenter(StagedSegmenter):
    __slots__ = ()

    @classmethod
    def _section_kinds(cls, options: Mapping[str, Any]) -> Sequence[type[Section]]:
        return [AICSection]

    @classmethod
    def _open_kernel(cls, model: Model) -> Kernel:
        return model.get(AICSection).open(model.options["table"] == "2x4")
