"""Fuzz the parsers or the model loader: python -m scripts.fuzz parsers|models [libFuzzer options]

Needs `pip install atheris`. Run `models` through scripts/sanitize.sh, to check compiled code.
"""

import logging
import random
import sys
import tempfile
from array import array
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["spacy_ws"]):
    import spacy_ws
    from spacy_ws.engine.columns import Columns
    from spacy_ws.engine.utf8.lists import Rows
    from spacy_ws.outputs.formats.conllu import ConlluWriter
    from spacy_ws.storage.model_file import ModelFile, decode_model
    from tests.readers import BINARY_TARGETS, TARGETS, read_or_refuse

from tests import FIXTURES
from tests.storage.test_model_file import corrupt, exercise
from tests.test_compatibility import TEXT

MODELS = [decode_model(path.read_bytes()) for path in sorted(FIXTURES.glob("*/*.sws"))]

Target = tuple[Callable[[bytes], object], bytes]  # a reader, and a valid input


def damage(model: ModelFile, data: bytes) -> None:
    """Coverage of Python says little about tables, so the input only seeds the choice of damage."""
    segmenter = spacy_ws.from_bytes(corrupt(model, random.Random(data)))
    exercise(segmenter, TEXT + data.decode(errors="replace"))


def model_targets() -> Iterator[Target]:
    """The fixtures have every kind of section."""
    yield from ((partial(damage, model), TEXT.encode()) for model in MODELS)
    writer = ConlluWriter(spacy_ws.load("ja-coarse"), Columns(("lemma", "reading")))
    yield (lambda data: writer.write(1, Rows(data, array("q", [0, len(data)])))), TEXT.encode()


def parser_targets() -> Iterator[Target]:
    yield from ((reader, text.encode()) for reader, text in TARGETS)
    yield from BINARY_TARGETS


def fuzz(targets: list[Target], options: list[str]) -> None:
    def run_one(data: bytes) -> None:
        if len(data) > 1:
            read_or_refuse(targets[data[0] % len(targets)][0], data[1:])

    with tempfile.TemporaryDirectory() as folder:
        for number, (_, sample) in enumerate(targets):
            Path(folder, str(number)).write_bytes(bytes([number]) + sample)
        atheris.Setup([sys.argv[0], "-keep_seed=1", "-timeout=20", *options, folder], run_one)
        atheris.Fuzz()


if __name__ == "__main__":
    groups = {"parsers": parser_targets, "models": model_targets}
    if sys.argv[1:2] not in [[name] for name in groups]:
        sys.exit(__doc__)
    logging.disable(logging.WARNING)
    fuzz(list(groups[sys.argv[1]]()), sys.argv[2:])
