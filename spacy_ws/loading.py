"""The ways to get a segmenter without training one.

Combined models are imported only when one is asked for, to keep the others quick to load.
"""

import os
from collections.abc import Iterable

from spacy_ws.engine.segmenter import COMBINED, Segmenter, read_segmenter
from spacy_ws.single import load_bundled, model_file, open_single
from spacy_ws.storage.model_file import ModelFile, decode_model
from spacy_ws.support.output import PathLike, decompressed
from spacy_ws.text.languages import AUTO, BUNDLED, FILE_OF_MODEL, MODEL_CHOICES

ModelSpec = PathLike | Segmenter


def load(model: ModelSpec) -> Segmenter:
    """Load a bundled model by its name, such as "ja", "zh-coarse" or "auto", or a model file.

    A `Segmenter` passes through. An unknown, damaged or too new model raises `ModelError`.
    """
    if isinstance(model, Segmenter):
        return model
    if not isinstance(model, (str, os.PathLike)):
        raise TypeError(f"expected {MODEL_CHOICES}, or a Segmenter; got {type(model).__name__}")
    if model in AUTO:
        from spacy_ws.combined.segmenter import combined
        from spacy_ws.text.han import SLIGHT_PREFERENCE

        auto = combined(BUNDLED, SLIGHT_PREFERENCE)
        return auto.coarse() if AUTO[str(model)] else auto
    if _is_bundled(model):
        return load_bundled(str(model))
    with model_file(os.fspath(model)) as file:
        return _open(file)


def from_bytes(data: bytes | bytearray | memoryview) -> Segmenter:
    """Load the contents of a model file, as `Segmenter.to_bytes` gives them."""
    if not isinstance(data, bytes):
        try:
            data = memoryview(data).tobytes()
        except TypeError:
            raise TypeError(f"expected a model's bytes, got {type(data).__name__}") from None
    return _open(decode_model(decompressed(data)))


def combine(models: Iterable[ModelSpec]) -> Segmenter:
    """One segmenter from names, paths or segmenters, which gives each the text in its scripts.

    An earlier one wins a doubtful case.
    """
    from spacy_ws.combined.segmenter import combined
    from spacy_ws.text.han import CHOSEN_PREFERENCE

    if isinstance(models, (str, os.PathLike, Segmenter)):
        raise TypeError('expected a list of models, such as ["ja", "th"], and not one model')
    named_or_open = (str(one) if _is_bundled(one) else load(one) for one in models)
    return combined(named_or_open, CHOSEN_PREFERENCE)


def _is_bundled(model: ModelSpec) -> bool:
    return isinstance(model, str) and model in FILE_OF_MODEL


def _open(file: ModelFile) -> Segmenter:
    if file.method != COMBINED:
        return open_single(file)
    from spacy_ws.combined.segmenter import CombinedSegmenter

    return read_segmenter(CombinedSegmenter, file)
