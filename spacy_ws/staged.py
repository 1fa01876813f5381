"""Gives `Segmenter` its stages and outputs. Each method's segmenter is a subclass of this one."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from spacy_ws.engine.columns import Detector, EntityReader
from spacy_ws.engine.opener import KeywordFinder, Romanizer, RubyWriter, TermReader
from spacy_ws.engine.plan import Cutter, Engine, Kernel, TermFinder
from spacy_ws.engine.segmenter import (
    Segmenter,
    UserWord,
    engine_of,
    labelling_engine,
    model_of,
    with_sections,
)
from spacy_ws.stages.catalogue import STAGE_SECTIONS, build_engine
from spacy_ws.stages.entities.section import EntitiesSection, UserKindsSection
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.grouping.section import GroupingSection
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.stages.pinyin.section import PinyinSection
from spacy_ws.stages.rules import has_spellings
from spacy_ws.stages.scripts import learned_scripts
from spacy_ws.stages.tagger.section import TaggerSection
from spacy_ws.stages.user_words.opening import with_user_words, word_counts
from spacy_ws.storage.model import Model
from spacy_ws.storage.model_file import ModelFile
from spacy_ws.storage.section import Section
from spacy_ws.support.errors import InputError, ModelError

Self = TypeVar("Self", bound="StagedSegmenter")


def open_terms(segmenter: Segmenter) -> TermReader:
    from spacy_ws.outputs.terms._terms import Terms

    return Terms(labelling_engine(segmenter))


def open_sentences(segmenter: Segmenter, has_own_members: bool = False) -> Cutter:
    from spacy_ws.outputs.sentences.opening import open_cutter

    return open_cutter(engine_of(segmenter), model_of(segmenter), has_own_members)


def open_entities(segmenter: Segmenter) -> EntityReader:
    from spacy_ws.stages.entities.opening import open_reader

    return open_reader(labelling_engine(segmenter))


def open_keywords(segmenter: Segmenter) -> KeywordFinder:
    from spacy_ws.outputs.keywords.ranking import Keywords

    return Keywords(labelling_engine(segmenter))


class StagedSegmenter(Segmenter):
    __slots__ = ()

    @classmethod
    def _section_kinds(cls, options: Mapping[str, Any]) -> Sequence[type[Section]]:
        """The sections that the method may have."""
        raise NotImplementedError

    @classmethod
    def _read(cls, file: ModelFile, is_coarse: bool) -> Model:
        model = Model.read(file, (*cls._section_kinds(file.options), *STAGE_SECTIONS))
        if is_coarse:
            model = model.with_sections(model.get(GroupingSection).replace(is_on=True))
        return model

    def _open_engine(self, kernel: Kernel, with_labels: bool) -> Engine:
        return build_engine(self._model, kernel, with_labels)

    def _composes_terms(self) -> bool:
        return has_spellings(self._model)

    def _open_terms(self) -> TermReader:
        return open_terms(self)

    def _open_search(self) -> TermFinder:
        from spacy_ws.outputs.terms.search import open_search

        return open_search(labelling_engine(self))

    def _open_furigana(self) -> RubyWriter:
        from spacy_ws.outputs.furigana import Furigana

        return Furigana(self._model, labelling_engine(self).tokens)

    def _open_romanizer(self) -> Romanizer:
        from spacy_ws.outputs.romanizing.opening import open_romanizer

        return open_romanizer(self)

    def _open_sentences(self) -> Cutter:
        return open_sentences(self)

    def _open_entities(self) -> EntityReader:
        if not (self._model.find(EntitiesSection) or self._model.find(UserKindsSection)):
            raise InputError(
                "the model finds no entities; the bundled ja and zh do, also when adapted"
            )
        return open_entities(self)

    def _open_keywords(self) -> KeywordFinder:
        return open_keywords(self)

    def _open_detector(self) -> Detector:
        from spacy_ws.outputs.language.opening import open_detector

        return open_detector([(self._model.language or "xx", learned_scripts(self._model))])

    def _with_words(self: Self, words: Iterable[UserWord], force: bool) -> Self:
        return type(self)(with_user_words(self._model, words, force))

    def _coarse(self: Self) -> Self:
        if self._model.find(GroupingSection) is None:
            raise ModelError("this model has no grouping; `spacy-ws train grouping` adds one")
        return in_grain(self, True)

    def _precise(self: Self) -> Self:
        if (opinion := self._model.find(OpinionSection)) is None:
            raise ModelError("this model has no second opinion; zh has one, also when adapted")
        return self if opinion.is_on else with_sections(self, opinion.replace(is_on=True))

    def _stage_info(self) -> dict[str, Any]:
        opinion = self._model.find(OpinionSection)
        grouping, tagger = self._model.find(GroupingSection), self._model.find(TaggerSection)
        pinyin = self._model.find(PinyinSection)
        fields = list(tagger.fields) if tagger else []
        if pinyin and (tagger or not pinyin.needs_tagger) and "reading" not in fields:
            fields.append("reading")
        return {
            **word_counts(self._model),
            **({"coarse": grouping.is_on} if grouping else {}),
            **({"precise": opinion.is_on} if opinion else {}),
            **({"fields": fields} if fields else {}),
        }
