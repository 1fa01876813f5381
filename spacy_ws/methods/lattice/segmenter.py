"""The lattice segmenter."""

from collections.abc import Mapping
from typing import Any

from spacy_ws.core.errors import InputError, ModelError
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.core.sentence import Sentence
from spacy_ws.methods.lattice._counts import CountModel
from spacy_ws.methods.lattice._features import Features
from spacy_ws.methods.lattice._kernel import LatticeKernel
from spacy_ws.methods.lattice.transliteration._search import Transliterator


def make_kernel(
    tables: Mapping[str, Any], parameters: Mapping[str, Any], cache_limit: int | None = None
) -> LatticeKernel:
    source = CountModel(tables, "source") if "source.nodes" in tables else None
    english = CountModel(tables, "english") if "english.nodes" in tables else None
    transliterator = Transliterator(tables, english) if english else None
    if transliterator and cache_limit:
        transliterator.cache_limit = cache_limit
    features = Features(tables, parameters["view_count"], source, transliterator)
    return LatticeKernel(tables, parameters, features)


class LatticeSegmenter(Segmenter):
    __slots__ = ("_kernel", "_tags")

    def _make_kernel(self) -> LatticeKernel:
        self._kernel = make_kernel(self._model.tables, self._model.parameters)
        self._tags = list(map(str, self._model.parameters["tags"]))
        if len(self._tags) != len(self._model.tables["lattice.proper"]):
            raise ModelError("its tags do not match its tables")
        self._has_tags = any(self._tags)
        return self._kernel

    def _has_word(self, key: str) -> bool:
        return bool(self._kernel.trie.get(key))

    def _analyse(self, text: str) -> Sentence:
        spans, _ = self._kernel.tagged_spans(self._engine, text)
        tags = tuple(self._tags[tag] for _, _, tag in spans) if self._has_tags else None
        return Sentence(text, tuple(text[start:end] for start, end, _ in spans), tags)

    def tag(self, text: str) -> list[tuple[str, str]]:
        """Each word with its part-of-speech tag."""
        sentence = self._analyse(text)
        if sentence.tags is None:
            raise InputError("the model was trained without tags")
        return list(zip(sentence.words, sentence.tags, strict=True))
