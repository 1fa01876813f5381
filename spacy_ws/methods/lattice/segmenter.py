"""The lattice segmenter."""

from collections.abc import Mapping, Sequence
from typing import Any

from spacy_ws.methods.lattice._kernel import LatticeKernel
from spacy_ws.methods.lattice._templates import Templates
from spacy_ws.methods.lattice.section import EnglishCounts, LatticeSection, SourceCounts
from spacy_ws.methods.lattice.transliteration.section import TransliterationSection
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.staged import StagedSegmenter
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section


class LatticeSegmenter(StagedSegmenter):
    __slots__ = ()

    @classmethod
    def _section_kinds(cls, options: Mapping[str, Any]) -> Sequence[type[Section]]:
        optional = SourceCounts, EnglishCounts, TransliterationSection
        return LatticeSection, PointwiseSection, *optional

    @classmethod
    def _open_kernel(cls, model: Model) -> LatticeKernel:
        return open_kernel(model)


def open_kernel(model: Model) -> LatticeKernel:
    lattice, source = model.get(LatticeSection), model.find(SourceCounts)
    transliterator = None
    if model.find(EnglishCounts) or model.find(TransliterationSection):
        transliterator = model.get(TransliterationSection).open(model.get(EnglishCounts).open())
    templates = Templates(lattice, source.open() if source else None, transliterator)
    return LatticeKernel(lattice, model.get(PointwiseSection).open(), templates)
