"""Keeps importable the modules that released pickles name, and that have since moved."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_NEW_NAMES = {
    "spacy_ws.core": "spacy_ws.engine",
    "spacy_ws.core.errors": "spacy_ws.io.errors",
    "spacy_ws.core.segmenter": "spacy_ws.engine.segmenter",
    "spacy_ws.core.sentence": "spacy_ws.corpora.sentence",
    "spacy_ws.corpora.sources": "spacy_ws.io.sources",
    "spacy_ws.corpora.text": "spacy_ws.corpora.lines",
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # asked of every module, by tools that look through them all
            raise AttributeError(name)
        return getattr(import_module(_NEW_NAMES[self.__name__]), name)


sys.modules.update({name: _Moved(name) for name in _NEW_NAMES})
