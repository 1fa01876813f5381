"""spacy-ws segment"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from enum import Enum
from functools import partial
from typing import Annotated, Any

import typer

from spacy_ws.cli import options
from spacy_ws.corpora.conllu import format_conllu
from spacy_ws.corpora.lines import Decoding, read_blocks
from spacy_ws.engine.lines import segment_lines
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.engine.stages import Engine
from spacy_ws.io.parallel import map_in_order
from spacy_ws.io.progress import stage
from spacy_ws.io.sources import find_sources
from spacy_ws.methods.catalogue import load

BIG_INPUT_BYTES = 1 << 20
# One thread reads and writes, and it cannot feed more workers than this.
MOST_THREADS = 4

Block = tuple[int, str]  # the number of the first line, and the lines


class Format(str, Enum):
    text = "text"
    jsonl = "jsonl"
    conllu = "conllu"


def segment(
    model: options.Model,
    files: Annotated[
        list[str] | None, typer.Argument(help="Text files. [default: standard input]")
    ] = None,
    words: options.UserWords = None,
    hints: options.Hints = None,
    output_format: Annotated[Format, typer.Option("--format", help="What to write.")] = Format.text,
    encoding: options.Encoding = None,
    output: options.Output = None,
) -> None:
    """Split text into words, one output line for each input line."""
    segmenter = options.with_user_words(load(model), words, hints, encoding)
    decoding = Decoding(encoding, model_of(segmenter).language)
    sources = find_sources(files or "-")

    sizes = [source.size for source in sources]
    total = None if None in sizes else sum(filter(None, sizes))
    # Threads read ahead, which would hold back the answer to a line from a pipe.
    is_big = all(source.repeatable for source in sources) and (total or 1e9) > BIG_INPUT_BYTES
    n_threads = min(os.cpu_count() or 1, MOST_THREADS) if is_big else 1
    shows_progress = is_big and sys.stderr.isatty() and (output or not sys.stdout.isatty())

    def blocks(advance: Callable[[int], None]) -> Iterator[Block]:
        number = 1
        for source in sources:
            for block in read_blocks(source, decoding, advance):
                yield number, block
                number += block.count("\n") if output_format is Format.conllu else 0

    inputs = [model, *(words or ()), *(hints or ()), *(source.name for source in sources)]
    progress = stage("Segmenting", total) if shows_progress else nullcontext(lambda count: None)
    with options.open_output(output, inputs) as write, progress as advance:
        render = partial(_RENDERERS[output_format], engine_of(segmenter))
        for data in map_in_order(render, blocks(advance), n_threads):
            write(data)


def _as_text(engine: Engine, block: Block) -> bytes:
    return segment_lines(engine, block[1].encode())


def _as_jsonl(engine: Engine, block: Block) -> bytes:
    rows = (_row(engine, line) for line in block[1].split("\n")[:-1])
    return "".join(options.to_json(row) + "\n" for row in rows).encode()


def _row(engine: Engine, text: str) -> dict[str, Any]:
    if not engine.tag_names:
        return {"text": text, "words": engine.segment(text)}
    tokens = engine.tokens(text)
    return {"text": text, "words": [t.text for t in tokens], "tags": [t.tag for t in tokens]}


def _as_conllu(engine: Engine, block: Block) -> bytes:
    lines = enumerate(block[1].split("\n")[:-1], block[0])
    return "".join(format_conllu(n, line, engine.tokens(line)) for n, line in lines).encode()


_RENDERERS = {Format.text: _as_text, Format.jsonl: _as_jsonl, Format.conllu: _as_conllu}
