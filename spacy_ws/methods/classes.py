"""Finds each method's classes. It imports them late, to keep loading fast."""

from importlib import import_module
from types import ModuleType

from spacy_ws.engine.segmenter import Segmenter

# A method is a package with `segmenter.<Name>Segmenter`, `options.<Name>Options` and `train.train`.
METHODS = {"pointwise": "Pointwise", "lm": "LM", "nvbe": "NVBE", "aic": "AIC", "lattice": "Lattice"}


def method_module(method: str, name: str) -> ModuleType:
    return import_module(f"spacy_ws.methods.{method}.{name}")


def segmenter_class(method: str) -> type[Segmenter]:
    module = method_module(method, "segmenter")
    found: type[Segmenter] = getattr(module, f"{METHODS[method]}Segmenter")
    return found
