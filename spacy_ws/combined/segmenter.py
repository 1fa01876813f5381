"""Several models as one `Segmenter`, which sends each stretch of a text to one of them."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from spacy_ws.combined.members import Member
from spacy_ws.combined.readings import SharedReadings
from spacy_ws.combined.routing.section import MembersSection, RoutingSection
from spacy_ws.engine.columns import Detector, EntityReader
from spacy_ws.engine.fields import FIELDS, field_bits
from spacy_ws.engine.opener import KeywordFinder, Romanizer, RubyWriter, TermReader
from spacy_ws.engine.plan import Cutter, Engine, Kernel, Plan, TermFinder
from spacy_ws.engine.segmenter import (
    COMBINED,
    Segmenter,
    UserWord,
    model_of,
)
from spacy_ws.staged import open_entities, open_keywords, open_sentences, open_terms
from spacy_ws.stages.entities.section import UserKindsSection
from spacy_ws.stages.rules import RulesSection, has_spellings
from spacy_ws.stages.user_words.opening import (
    open_keepers,
    with_user_words,
    with_words_of,
    word_counts,
)
from spacy_ws.stages.user_words.section import HintsSection, UserLabelsSection, UserWordsSection
from spacy_ws.storage.model import Model
from spacy_ws.storage.model_file import ModelFile, encode_model
from spacy_ws.support.errors import InputError, ModelError
from spacy_ws.text.han import bundled_evidence


def combined(models: Iterable[str | Segmenter], preference: int) -> Segmenter:
    """A str names a bundled model, which is opened only when a text needs it."""
    members: list[Member] = []
    model = Model(COMBINED, {"language": None}, [], (RulesSection.latest(),))
    for one in models:
        if isinstance(one, str):
            members.append(Member.bundled(one))
        else:
            members += members_of(one)
            model = with_words_of(model, model_of(one))
    if not members:
        raise InputError("there is no model to combine")
    routing = RoutingSection(members=[], preference=preference, evidence=bundled_evidence())
    return _of_members(model.with_sections(routing), members)


def members_of(segmenter: Segmenter) -> Sequence[Member]:
    if isinstance(segmenter, CombinedSegmenter):
        return segmenter._members  # noqa: SLF001
    return [Member.of(segmenter)]


def with_members(segmenter: Segmenter, changed: Mapping[int, Segmenter]) -> Segmenter:
    """With others in the places of some of its members."""
    members = [
        Member(old.traits, partial(changed.__getitem__, place)) if place in changed else old
        for place, old in enumerate(members_of(segmenter))
    ]
    return _of_members(model_of(segmenter), members)


def member_models(segmenter: Segmenter) -> list[Model]:
    """A single model is its own only member."""
    if isinstance(segmenter, CombinedSegmenter):
        return [model_of(member.segmenter()) for member in members_of(segmenter)]
    return [model_of(segmenter)]


def _of_members(model: Model, members: Sequence[Member]) -> "CombinedSegmenter":
    traits = [member.traits._asdict() for member in members]
    routing = model.get(RoutingSection).replace(members=traits)
    return CombinedSegmenter(model.without(MembersSection).with_sections(routing), members)


class CombinedSegmenter(Segmenter):
    """Its members hold the user words. Its own copy only keeps a stretch from ending in one."""

    __slots__ = ("_members",)

    def __init__(self, model: Model, members: Sequence[Member] | None = None) -> None:
        if members is None:
            traits, files = model.get(RoutingSection).traits(), model.get(MembersSection).each()
            if len(traits) != len(files):
                raise ModelError("the model is damaged: it lists other members than it holds")
            members = list(map(Member.saved, traits, files))
        self._members = tuple(members)
        super().__init__(model)

    def languages(self, text: str) -> list[tuple[str, int, int]]:
        stretches = self._engine.stretches(text)
        return [(self._members[k].traits.language, start, end) for k, start, end in stretches]

    def to_bytes(self) -> bytes:
        model = self._model
        if model.find(MembersSection) is None:
            files = [member.segmenter().to_bytes() for member in self._members]
            model = model.with_sections(MembersSection.of(files))
        return encode_model(model.write())

    @classmethod
    def _open_kernel(cls, model: Model) -> Kernel:
        return Kernel()

    @classmethod
    def _read(cls, file: ModelFile, is_coarse: bool) -> Model:
        return Model.read(
            file, (RoutingSection, MembersSection, RulesSection, UserWordsSection, HintsSection)
        )

    def _open_engine(self, kernel: Kernel, with_labels: bool) -> Engine:
        plan = Plan(kernel)
        openers = [partial(member.engine, with_labels) for member in self._members]
        plan.router = self._model.get(RoutingSection).open(openers, open_keepers(self._model))
        if with_labels:
            plan.fields = field_bits(self._fields())
        elif any(member.traits.has_kernel_tags for member in self._members):
            plan.fields = field_bits(["tag"])
        return Engine(plan)

    def _fields(self) -> list[str]:
        return [name for name in FIELDS if any(name in m.traits.fields for m in self._members)]

    def _composes_terms(self) -> bool:
        return has_spellings(self._model)

    def _open_terms(self) -> TermReader:
        return open_terms(self)

    def _open_search(self) -> TermFinder:
        from spacy_ws.combined.search import open_shared_search

        return open_shared_search(self._engine, self._members)

    def _open_furigana(self) -> RubyWriter:
        return SharedReadings(self._engine, self._members)

    def _open_romanizer(self) -> Romanizer:
        return SharedReadings(self._engine, self._members)

    def _open_sentences(self) -> Cutter:
        return open_sentences(self, not all(member.is_bundled for member in self._members))

    def _open_entities(self) -> EntityReader:
        return open_entities(self)

    def _open_keywords(self) -> KeywordFinder:
        return open_keywords(self)

    def _open_detector(self) -> Detector:
        from spacy_ws.outputs.language.opening import open_detector

        members = [(member.traits.language, member.traits.scripts) for member in self._members]
        return open_detector(members, self._model.get(RoutingSection).preference)

    def _with_words(self, words: Iterable[UserWord], force: bool) -> "CombinedSegmenter":
        # A copy, since a member reads them only when it is opened.
        words = [word if isinstance(word, str) else copy.deepcopy(word) for word in words]
        model = with_user_words(self._model, words, force)
        members = [member.with_words(words, force) for member in self._members]
        return _of_members(model.without(UserLabelsSection).without(UserKindsSection), members)

    def _coarse(self) -> "CombinedSegmenter":
        if not any(member.traits.has_grouping for member in self._members):
            raise ModelError("no member has a grouping; `spacy-ws train grouping` adds one")
        return _of_members(self._model, [member.coarse() for member in self._members])

    def _precise(self) -> "CombinedSegmenter":
        if not any(member.has_second_opinion() for member in self._members):
            raise ModelError("no member has a second opinion; zh has one, also when adapted")
        return _of_members(self._model, [member.precise() for member in self._members])

    def _stage_info(self) -> dict[str, Any]:
        grains = [m.traits.is_coarse for m in self._members if m.traits.has_grouping]
        return {
            "members": [member.traits.language for member in self._members],
            **word_counts(self._model),
            **({"coarse": all(grains)} if grains else {}),
            **({"fields": self._fields()} if self._fields() else {}),
        }
