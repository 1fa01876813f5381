"""Names each method's classes, and loads models. Imports are lazy to keep loading fast."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import Any

from spacy_ws.core.errors import InputError, ModelError
from spacy_ws.core.model_file import Model, decode_model
from spacy_ws.core.output import PathLike
from spacy_ws.core.segmenter import Segmenter

# A method is a package with `segmenter.<class>` and `train.train`.
METHODS = {
    "pointwise": "PointwiseSegmenter",
    "lm": "LMSegmenter",
    "nvbe": "NVBESegmenter",
    "aic": "AICSegmenter",
    "lattice": "LatticeSegmenter",
}
BUNDLED = ("ja", "zh")
_MODEL_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "models")

ModelSpec = PathLike | Segmenter


def load(model: ModelSpec) -> Segmenter:
    """Load "ja", "zh" or the model file at a path. A Segmenter is returned as it is."""
    if isinstance(model, Segmenter):
        return model
    if not isinstance(model, (str, os.PathLike)):
        raise TypeError(f"expected ja, zh, a path or a Segmenter, got {type(model).__name__}")
    path = os.path.join(_MODEL_FOLDER, f"{model}.sws") if model in BUNDLED else os.fspath(model)
    try:
        with open(os.path.expanduser(path), "rb") as file:
            return from_bytes(file.read())
    except FileNotFoundError:
        raise ModelError(f"unknown model {path!r}: give ja, zh or a model file's path") from None
    except IsADirectoryError:
        raise ModelError(
            f"{path}: cannot be read, as it is a folder; name the .sws file in it"
        ) from None
    except OSError as error:
        raise ModelError(f"{path}: cannot be read as a model: {error.strerror}") from None
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None


def from_bytes(data: bytes | bytearray | memoryview) -> Segmenter:
    """Load the contents of a model file, as `Segmenter.to_bytes` gives them."""
    if not isinstance(data, bytes):
        try:
            data = memoryview(data).tobytes()
        except TypeError:
            raise TypeError(f"expected a model's bytes, got {type(data).__name__}") from None
    return from_model(decode_model(data))


def from_model(model: Model) -> Segmenter:
    if model.method not in METHODS:
        raise ModelError(f"the model uses the unknown method {model.method!r}; upgrade spacy-ws")
    module = import_module(f"spacy_ws.methods.{model.method}.segmenter")
    segmenter: Segmenter = getattr(module, METHODS[model.method])(model)
    return segmenter


def trainer(method: str) -> Callable[..., Any]:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    train: Callable[..., Any] = import_module(f"spacy_ws.methods.{method}.train").train
    return train
