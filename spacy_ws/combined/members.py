"""The models inside a combined one, each of which is opened only when it is needed."""

from collections.abc import Callable, Sequence
from functools import partial

from spacy_ws.combined.routing.section import Traits
from spacy_ws.engine.plan import Engine
from spacy_ws.engine.segmenter import (
    Segmenter,
    UserWord,
    engine_of,
    fields_of,
    labelling_engine,
    model_of,
)
from spacy_ws.single import load_bundled, open_single
from spacy_ws.stages.grouping.section import GroupingSection
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.stages.scripts import learned_scripts
from spacy_ws.storage.model_file import decode_model
from spacy_ws.support.errors import InputError, ModelError
from spacy_ws.text.languages import COARSE, FILE_OF_MODEL, LANGUAGES, script_set

Change = Callable[[Segmenter], Segmenter]


class Member:
    def __init__(
        self, traits: Traits, opener: Callable[[], Segmenter], changes: Sequence[Change] = ()
    ) -> None:
        """`changes` wait in a list, since a chain of openers would overflow the stack."""
        self.traits, self._opener, self._changes = traits, opener, changes
        self._opened: Segmenter | None = None
        self.is_bundled = False  # and unchanged

    @classmethod
    def bundled(cls, name: str) -> "Member":
        code = FILE_OF_MODEL[name]
        record = LANGUAGES[code]
        traits = Traits(
            code,
            script_set(record.scripts),
            record.bundled_fields.split(),
            has_kernel_tags=False,
            has_grouping=record.has_coarse_grain,
            is_coarse=name in COARSE,
        )
        member = cls(traits, partial(load_bundled, name))
        member.is_bundled = True
        return member

    @classmethod
    def of(cls, segmenter: Segmenter) -> "Member":
        model = model_of(segmenter)
        grouping = model.find(GroupingSection)
        traits = Traits(
            model.language or "xx",
            learned_scripts(model),
            list(fields_of(segmenter)),
            has_kernel_tags=bool(engine_of(segmenter).fields),
            has_grouping=grouping is not None,
            is_coarse=bool(grouping and grouping.is_on),
        )
        return cls(traits, lambda: segmenter)

    @classmethod
    def saved(cls, traits: Traits, file: memoryview) -> "Member":
        def opened() -> Segmenter:
            try:
                return open_single(decode_model(file))
            except (ModelError, InputError) as error:
                raise ModelError(f"its member for {traits.language!r}: {error}") from None

        return cls(traits, opened)

    def segmenter(self) -> Segmenter:
        if self._opened is None:
            opened = self._opener()
            for change in self._changes:
                opened = change(opened)
            self._opened = opened
        return self._opened

    def engine(self, with_labels: bool) -> Engine:
        return (labelling_engine if with_labels else engine_of)(self.segmenter())

    def with_words(self, words: Sequence[UserWord], force: bool) -> "Member":
        return self._changed(self.traits, lambda segmenter: segmenter.with_words(words, force))

    def coarse(self) -> "Member":
        if self.traits.is_coarse or not self.traits.has_grouping:
            return self
        return self._changed(self.traits._replace(is_coarse=True), Segmenter.coarse)

    def has_second_opinion(self) -> bool:
        return model_of(self.segmenter()).find(OpinionSection) is not None

    def precise(self) -> "Member":
        return self._changed(self.traits, Segmenter.precise) if self.has_second_opinion() else self

    def _changed(self, traits: Traits, change: Change) -> "Member":
        if (opened := self._opened) is not None:
            return Member(traits, lambda: opened, [change])
        # The first in line is shared with its other heirs, so that its file is opened once.
        first = self._opener if self._changes else self.segmenter
        return Member(traits, first, [*self._changes, change])
