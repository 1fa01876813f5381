"""spacy-ws segment"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from enum import Enum
from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.core._utf8 import segment_lines
from spacy_ws.core.parallel import map_in_order
from spacy_ws.core.progress import stage
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.corpora.conllu import format_conllu
from spacy_ws.corpora.sources import find_sources
from spacy_ws.corpora.text import Decoding, read_blocks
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
    output_format: Annotated[Format, typer.Option("--format", help="What to write.")] = Format.text,
    encoding: options.Encoding = None,
    output: options.Output = None,
) -> None:
    """Split text into words, one output line for each input line."""
    segmenter = options.with_user_words(load(model), words, encoding)
    decoding = Decoding(encoding, segmenter._language)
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

    inputs = [model, *(words or ()), *(source.name for source in sources)]
    progress = stage("Segmenting", total) if shows_progress else nullcontext(lambda count: None)
    with options.open_output(output, inputs) as write, progress as advance:
        render = _RENDERERS[output_format]
        for data in map_in_order(lambda b: render(segmenter, b), blocks(advance), n_threads):
            write(data)


def _as_text(segmenter: Segmenter, block: Block) -> bytes:
    return segment_lines(segmenter._engine, block[1].encode())


def _as_jsonl(segmenter: Segmenter, block: Block) -> bytes:
    rows = (
        {"text": sentence.text, "words": sentence.words}
        | ({} if sentence.tags is None else {"tags": sentence.tags})
        for sentence in map(segmenter._analyse, block[1].split("\n")[:-1])
    )
    return "".join(options.to_json(row) + "\n" for row in rows).encode()


def _as_conllu(segmenter: Segmenter, block: Block) -> bytes:
    lines = enumerate(block[1].split("\n")[:-1], block[0])
    return "".join(format_conllu(n, segmenter._analyse(line)) for n, line in lines).encode()


_RENDERERS = {Format.text: _as_text, Format.jsonl: _as_jsonl, Format.conllu: _as_conllu}
