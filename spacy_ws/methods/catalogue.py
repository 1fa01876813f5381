"""Names each method's classes, and loads models. Imports are lazy to keep loading fast."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from spacy_ws.engine.segmenter import COMBINED, Segmenter, read_segmenter
from spacy_ws.io.errors import InputError, ModelError
from spacy_ws.io.output import PathLike, decompressed
from spacy_ws.stages.catalogue import TRAINED_STAGES
from spacy_ws.tables.model_file import ModelFile, decode_model, read_model
from spacy_ws.tables.section import Section
from spacy_ws.text.languages import AUTO, BUNDLED, COARSE, MODEL_CHOICES

if TYPE_CHECKING:
    from spacy_ws.training.options import Options

# A method is a package with `segmenter.<Name>Segmenter`, `options.<Name>Options` and `train.train`.
METHODS = {"pointwise": "Pointwise", "lm": "LM", "nvbe": "NVBE", "aic": "AIC", "lattice": "Lattice"}
TRAINABLE = METHODS | TRAINED_STAGES
MODEL_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "models")

ModelSpec = PathLike | Segmenter


def load(model: ModelSpec) -> Segmenter:
    """Load a bundled model by its name, or the model file at a path. A Segmenter passes through."""
    if isinstance(model, Segmenter):
        return model
    if not isinstance(model, (str, os.PathLike)):
        raise TypeError(f"expected {MODEL_CHOICES}, or a Segmenter; got {type(model).__name__}")
    if model in AUTO:
        auto: Segmenter = _combining().all_bundled()
        return auto.coarse() if AUTO[str(model)] else auto
    is_coarse = model in COARSE
    model = COARSE[str(model)] if is_coarse else model
    path = os.path.join(MODEL_FOLDER, f"{model}.sws") if model in BUNDLED else os.fspath(model)
    try:
        with open(os.path.expanduser(path), "rb") as file:
            return open_file(read_model(file, is_installed=model in BUNDLED), is_coarse)
    except FileNotFoundError:
        raise ModelError(f"unknown model {path!r}: give {MODEL_CHOICES}") from None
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
    return open_file(decode_model(decompressed(data)))


def open_file(file: ModelFile, is_coarse: bool = False) -> Segmenter:
    if file.method == COMBINED:
        return read_segmenter(_combining().CombinedSegmenter, file)
    if file.method not in METHODS:
        raise ModelError(f"the model uses the unknown method {file.method!r}; upgrade spacy-ws")
    return read_segmenter(segmenter_class(file.method), file, is_coarse)


def segmenter_class(method: str) -> type[Segmenter]:
    found: type[Segmenter] = getattr(_module(method, "segmenter"), f"{METHODS[method]}Segmenter")
    return found


def options_class(method: str) -> "type[Options]":
    found: type[Options] = getattr(_module(method, "options"), f"{TRAINABLE[method]}Options")
    return found


def trainer(method: str) -> Callable[..., list[Section]]:
    found: Callable[..., list[Section]] = _module(method, "train").train
    return found


def _combining() -> Any:
    return import_module("spacy_ws.methods.combined")


def _module(method: str, name: str) -> Any:
    if method not in TRAINABLE:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(TRAINABLE)}")
    package = "methods" if method in METHODS else "stages"
    return import_module(f"spacy_ws.{package}.{method}.{name}")
