"""Keeps importable the modules that released pickles name, and that have since moved."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# A name of the old module is in the first of its successors that has it.
_SUCCESSORS = {
    "core": ["engine"],
    "core.errors": ["io.errors"],
    "core.segmenter": ["engine.segmenter"],
    "core.sentence": ["corpora.sentence"],
    "corpora.entries": ["word_lists.entries"],
    "corpora.lines": ["reading.lines"],
    "corpora.loaders": ["corpora.loading", "shogi.loading"],
    "corpora.shogi": ["shogi"],
    "corpora.shogi.commentary": ["shogi.commentary"],
    "corpora.shogi.position": ["shogi.position"],
    "corpora.sources": ["io.sources"],
    "corpora.text": ["reading.lines"],
    "corpora.word_lists": ["word_lists.entries"],
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if not name.startswith("__"):  # asked of every module, by tools that look through them all
            for successor in _SUCCESSORS[self.__name__.removeprefix("spacy_ws.")]:
                if hasattr(module := import_module(f"spacy_ws.{successor}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")


sys.modules.update({f"spacy_ws.{name}": _Moved(f"spacy_ws.{name}") for name in _SUCCESSORS})
