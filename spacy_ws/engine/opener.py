"""Holds a model, and opens each of its engines and outputs when it is first needed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from spacy_ws.engine._engine import EngineOwner
from spacy_ws.engine.columns import Detector, EntityReader
from spacy_ws.engine.plan import Cutter, Engine, Kernel, TermFinder
from spacy_ws.storage.model import Model
from spacy_ws.support.errors import ModelError


class TermReader(Protocol):
    def terms(self, text: str, pos: Iterable[str] | None, offsets: bool) -> list[Any]: ...


class KeywordFinder(Protocol):
    @property
    def content(self) -> TermFinder: ...

    def keywords(
        self, texts: str | Iterable[str], top: int, stop_words: Iterable[str]
    ) -> list[tuple[str, float]]: ...


class RubyWriter(Protocol):
    def pieces(self, text: str) -> list[tuple[str, str | None]]: ...


class Romanizer(Protocol):
    def romanize(self, text: str, style: str | None, sandhi: bool) -> str: ...


class Opener(EngineOwner):
    """The private half of `Segmenter`."""

    __slots__ = (
        "_detector",
        "_entities",
        "_furigana",
        "_keywords",
        "_model",
        "_romanizer",
        "_search",
        "_sentences",
        "_terms",
    )

    def __init__(self, model: Model) -> None:
        self._model = model
        # These are opened at their first use, so that plain segmenting pays nothing for them.
        self._labelling = None
        self._terms: TermReader | None = None
        self._search: TermFinder | None = None
        self._furigana: RubyWriter | None = None
        self._romanizer: Romanizer | None = None
        self._sentences: Cutter | None = None
        self._detector: Detector | None = None
        self._entities: EntityReader | None = None
        self._keywords: KeywordFinder | None = None
        with reporting_damage():
            self._engine = self._open_engine(self._open_kernel(model), with_labels=False)

    def _open_labelling(self) -> Engine:
        with reporting_damage():
            self._labelling = self._open_engine(self._engine.kernel, with_labels=True)
        return self._labelling

    def _sentence_cutter(self) -> Cutter:
        self._sentences = self._open_sentences()
        return self._sentences

    def _entity_reader(self) -> EntityReader:
        self._entities = self._open_entities()
        return self._entities

    def _keyword_finder(self) -> KeywordFinder:
        self._keywords = self._open_keywords()
        return self._keywords

    def _term_finder(self, mode: str) -> TermFinder:
        if mode == "content":
            return (self._keywords or self._keyword_finder()).content
        self._search = self._search or self._open_search()
        return self._search

    def _language_detector(self) -> Detector:
        self._detector = self._open_detector()
        return self._detector

    # A method gives its kernel, and staged.py gives the rest.

    @classmethod
    def _open_kernel(cls, model: Model) -> Kernel:
        raise NotImplementedError

    def _open_engine(self, kernel: Kernel, with_labels: bool) -> Engine:
        raise NotImplementedError

    def _composes_terms(self) -> bool:
        raise NotImplementedError

    def _open_terms(self) -> TermReader:
        raise NotImplementedError

    def _open_search(self) -> TermFinder:
        raise NotImplementedError

    def _open_furigana(self) -> RubyWriter:
        raise NotImplementedError

    def _open_romanizer(self) -> Romanizer:
        raise NotImplementedError

    def _open_sentences(self) -> Cutter:
        raise NotImplementedError

    def _open_entities(self) -> EntityReader:
        raise NotImplementedError

    def _open_keywords(self) -> KeywordFinder:
        raise NotImplementedError

    def _open_detector(self) -> Detector:
        raise NotImplementedError


@contextmanager
def reporting_damage() -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise ModelError(f"the model is damaged: it lacks {error}") from error
    except (ValueError, TypeError, OverflowError) as error:
        raise ModelError(f"the model is damaged: {error}") from error
