"""Opens a single model, which is one that is not combined from others."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from spacy_ws.engine.segmenter import COMBINED, Segmenter, read_segmenter
from spacy_ws.methods.classes import METHODS, segmenter_class
from spacy_ws.storage.model_file import ModelFile, read_model
from spacy_ws.support.bundled import MODEL_FOLDER
from spacy_ws.support.errors import ModelError
from spacy_ws.text.languages import COARSE, FILE_OF_MODEL, MODEL_CHOICES, PRECISE


def open_single(file: ModelFile, is_coarse: bool = False) -> Segmenter:
    if file.method == COMBINED:
        raise ModelError("it needs one language's model, and not a combined one")
    if file.method not in METHODS:
        raise ModelError(f"the model uses the unknown method {file.method!r}; upgrade spacy-ws")
    return read_segmenter(segmenter_class(file.method), file, is_coarse)


def load_bundled(name: str) -> Segmenter:
    path = os.path.join(MODEL_FOLDER, f"{FILE_OF_MODEL[name]}.sws")
    with model_file(path, is_installed=True) as file:
        segmenter = open_single(file, name in COARSE)
        return segmenter.precise() if name in PRECISE else segmenter


@contextmanager
def model_file(path: str, is_installed: bool = False) -> Iterator[ModelFile]:
    """Any error in the block names the path."""
    try:
        with open(os.path.expanduser(path), "rb") as file:
            yield read_model(file, is_installed=is_installed)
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
