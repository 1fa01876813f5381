"""Fuzz the parsers or the model loader: python -m scripts.fuzz parsers|models [libFuzzer options]

Needs `pip install atheris`. Run `models` through scripts/sanitize.sh, to check compiled code.
"""

import logging
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["spacy_ws"]):
    import spacy_ws
    from spacy_ws.engine.lines import segment_lines
    from spacy_ws.engine.segmenter import engine_of
    from spacy_ws.tables.model_file import ModelFile, decode_model, encode_model
    from tests.readers import BINARY_TARGETS, TARGETS, read_or_refuse

from tests.test_compatibility import FIXTURES, TEXT
from tests.test_model_file import exercise

MODELS = [decode_model(path.read_bytes()) for path in sorted(FIXTURES.glob("*/*.sws"))]
EDIT_BYTES = 5

Target = tuple[Callable[[bytes], object], list[bytes]]  # a reader, and its seeds


def patch_model(model: ModelFile, data: bytes) -> None:
    """Overwrite bytes of a model's tables, give it a valid checksum again, and run it."""
    tables = {name: memoryview(bytearray(table)) for name, table in model.tables.items()}
    names = sorted(name for name in tables if len(tables[name]))
    for at in range(0, len(data) - EDIT_BYTES + 1, EDIT_BYTES):
        table = tables[names[data[at] % len(names)]]
        table[int.from_bytes(data[at + 1 : at + 4], "little") % len(table)] = data[at + 4]
    typed = {name: table.cast(model.tables[name].format) for name, table in tables.items()}
    segmenter = spacy_ws.from_bytes(encode_model(model._replace(tables=typed)))
    exercise(segmenter, TEXT + data.decode(errors="replace"))


def model_targets() -> Iterator[Target]:
    """A seed for each table of each model, so that every section is reached."""
    for model in MODELS:
        names = [name for name, table in model.tables.items() if len(table)]
        seeds = [bytes([number, 1, 0, 0, 1]) for number in range(len(names))]
        yield partial(patch_model, model), seeds
    yield partial(segment_lines, engine_of(spacy_ws.load("ja-coarse"))), [f"{TEXT}\n".encode()]


def parser_targets() -> Iterator[Target]:
    yield from ((reader, [text.encode()]) for reader, text in TARGETS)
    yield from ((reader, [sample]) for reader, sample in BINARY_TARGETS)


def fuzz(targets: list[Target], options: list[str]) -> None:
    def run_one(data: bytes) -> None:
        if len(data) > 1:
            read_or_refuse(targets[data[0] % len(targets)][0], data[1:])

    with tempfile.TemporaryDirectory() as folder:
        for number, (_, seeds) in enumerate(targets):
            for k, seed in enumerate(seeds):
                Path(folder, f"{number}-{k}").write_bytes(bytes([number]) + seed)
        atheris.Setup([sys.argv[0], *options, folder], run_one)
        atheris.Fuzz()


if __name__ == "__main__":
    groups = {"parsers": parser_targets, "models": model_targets}
    if sys.argv[1:2] not in [[name] for name in groups]:
        sys.exit(__doc__)
    logging.disable(logging.WARNING)
    fuzz(list(groups[sys.argv[1]]()), sys.argv[2:])
