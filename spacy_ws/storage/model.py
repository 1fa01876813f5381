"""A model: how it was made, and its typed sections."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

from spacy_ws.storage.model_file import LateChecks, ModelFile
from spacy_ws.storage.section import Section, Stored
from spacy_ws.support.errors import ModelError

Kind = TypeVar("Kind", bound=Section)
_FIRST_WITH_WEIGHTS = 2  # format version


class Model(NamedTuple):
    method: str
    options: Mapping[str, Any]  # those that applied in training
    sources: list[dict[str, Any]]  # what it was trained on
    sections: tuple[Section, ...]  # at most one of each class
    check_late_tables: LateChecks = LateChecks()

    @property
    def language(self) -> str | None:
        language = self.options.get("language")
        return language if isinstance(language, str) else None

    def find(self, kind: type[Kind]) -> Kind | None:
        return next((section for section in self.sections if isinstance(section, kind)), None)

    def get(self, kind: type[Kind]) -> Kind:
        if (section := self.find(kind)) is None:
            raise ModelError(f"it lacks its {kind.prefix!r} tables")
        return section

    def with_sections(self, *new: Section) -> "Model":
        """Each takes the place of any section of its class, whole."""
        others = (old for old in self.sections if type(old) not in map(type, new))
        return self._replace(sections=(*others, *new))

    def without(self, kind: type[Section]) -> "Model":
        return self._replace(sections=tuple(s for s in self.sections if not isinstance(s, kind)))

    def lasting_sections(self) -> list[Section]:
        """Those that a model trained from this one inherits."""
        self.check_late_tables()
        return [section for section in self.sections if section.survives_training]

    @classmethod
    def read(cls, file: ModelFile, kinds: Iterable[type[Section]]) -> "Model":
        """Everything in the file must belong to one of `kinds`, or saving would lose it."""
        rest = Stored(dict(file.parameters), dict(file.tables))
        sections = tuple(kind.read(rest) for kind in kinds if kind.is_in(rest))
        if unknown := [*rest.tables, *rest.parameters]:
            raise ModelError(f"{min(unknown)!r} belongs to none of its sections")
        return cls(file.method, file.options, file.sources, sections, file.check_late_tables)

    def write(self) -> ModelFile:
        self.check_late_tables()
        stored = Stored({}, {})
        for section in self.sections:
            section.write(stored)
        version = max(section.least_version() for section in self.sections)
        if any("weight" in source for source in self.sources):
            version = max(version, _FIRST_WITH_WEIGHTS)
        return ModelFile(self.method, self.options, self.sources, *stored, version)
