"""Keeps importable the modules that released pickles name, and that have since moved."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# A name of the old module is in the first of its successors that has it.
_SUCCESSORS = {
    "core": ["engine"],
    "core.errors": ["support.errors"],
    "core.segmenter": ["engine.segmenter"],
    "core.sentence": ["files.corpora.sentence"],
    "corpora": ["files.corpora"],
    "corpora.bakeoff": ["files.corpora.bakeoff"],
    "corpora.corpus": ["files.corpora.corpus"],
    "corpora.entries": ["files.word_lists.entries"],
    "corpora.lines": ["files.lines"],
    "corpora.loaders": ["files.corpora.loading", "files.shogi.loading"],
    "corpora.loading": ["files.corpora.loading"],
    "corpora.sentence": ["files.corpora.sentence"],
    "corpora.shogi": ["files.shogi"],
    "corpora.shogi.commentary": ["files.shogi.commentary"],
    "corpora.shogi.position": ["files.shogi.position"],
    "corpora.sources": ["files.sources"],
    "corpora.text": ["files.lines"],
    "corpora.word_lists": ["files.word_lists.entries"],
    "grounding": ["domains.grounding"],
    "grounding.candidates": ["domains.grounding.candidates"],
    "grounding.framework": ["domains.grounding.framework"],
    "io": ["files"],
    "io.archives": ["files.archives"],
    "io.errors": ["support.errors"],
    "io.replay": ["files.pipes"],
    "io.sources": ["files.sources"],
    "methods.catalogue": ["loading"],
    "methods.combined": ["loading", "combined.segmenter"],
    "methods.training": ["trainer"],
    "reading": ["files"],
    "reading.lines": ["files.lines"],
    "shogi": ["files.shogi"],
    "shogi.commentary": ["files.shogi.commentary"],
    "shogi.loading": ["files.shogi.loading"],
    "shogi.position": ["files.shogi.position"],
    "word_lists": ["files.word_lists"],
    "word_lists.entries": ["files.word_lists.entries"],
    "word_lists.loading": ["files.word_lists.loading"],
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if not name.startswith("__"):  # asked of every module, by tools that look through them all
            for successor in _SUCCESSORS[self.__name__.removeprefix("spacy_ws.")]:
                if hasattr(module := import_module(f"spacy_ws.{successor}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")


sys.modules.update({f"spacy_ws.{name}": _Moved(f"spacy_ws.{name}") for name in _SUCCESSORS})
