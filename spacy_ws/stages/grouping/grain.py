"""Turns a model's grouping on and off."""

from typing import TypeVar

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.stages.grouping.section import GroupingSection

Kind = TypeVar("Kind", bound=Segmenter)


def is_coarse(segmenter: Segmenter) -> bool:
    grouping = model_of(segmenter).find(GroupingSection)
    return grouping is not None and grouping.is_on


def in_grain(segmenter: Kind, is_coarse: bool) -> Kind:
    """With its grouping, if it has one, turned on or off."""
    model = model_of(segmenter)
    grouping = model.find(GroupingSection)
    if grouping is None or grouping.is_on == is_coarse:
        return segmenter
    return type(segmenter)(model.with_sections(grouping.replace(is_on=is_coarse)))
