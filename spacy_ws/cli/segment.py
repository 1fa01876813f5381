"""spacy-ws segment"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import chain, islice
from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.cli.inputs import with_user_words
from spacy_ws.cli.rendering import (
    Block,
    Format,
    Mode,
    Request,
    Style,
    block_renderer,
    wanted_fields,
)
from spacy_ws.cli.tables import segment_table, table_format
from spacy_ws.cli.writing import open_output
from spacy_ws.engine.columns import Columns
from spacy_ws.engine.fields import FIELDS
from spacy_ws.engine.segmenter import model_of
from spacy_ws.files.lines import Decoding, read_blocks
from spacy_ws.files.sources import find_sources, total_size
from spacy_ws.files.tables.reading import read_table, with_table_hint
from spacy_ws.loading import load
from spacy_ws.support.errors import InputError
from spacy_ws.support.parallel import map_in_order
from spacy_ws.support.progress import progress

BIG_INPUT_BYTES = 1 << 20
# One thread reads and writes, and it cannot feed more workers than this.
MOST_THREADS = 4


def segment(
    model: options.Model = "auto",
    files: Annotated[
        list[str] | None, typer.Argument(help="Text files. [default: standard input]")
    ] = None,
    words: options.UserWords = None,
    hints: options.Hints = None,
    column: Annotated[
        str | None,
        typer.Option(
            help="Segment this column of a CSV, TSV, JSON, Excel or Parquet file: "
            "its name, or its number if there is no header."
        ),
    ] = None,
    output_format: Annotated[
        Format | None,
        typer.Option("--format", help="What to write. [default: text, or the table's own kind]"),
    ] = None,
    fields: Annotated[
        str | None,
        typer.Option(help=f"Labels for jsonl or conllu, with commas between: {','.join(FIELDS)}."),
    ] = None,
    terms: Annotated[bool, typer.Option("--terms", help="Write terms for a search index.")] = False,
    mode: Annotated[
        Mode | None, typer.Option(help="Write the terms for documents, for queries, or for topics.")
    ] = None,
    sentences: Annotated[
        bool, typer.Option("--sentences", help="Write each sentence on a line, or as a column.")
    ] = False,
    detect_language: Annotated[
        bool, typer.Option("--detect-language", help="Write the language, and how sure that is.")
    ] = False,
    entities: Annotated[
        bool, typer.Option("--entities", help="Write the people, places and organisations.")
    ] = False,
    romanize: Annotated[
        bool, typer.Option("--romanize", help="Write Hepburn, pinyin or Jyutping.")
    ] = False,
    style: Annotated[Style | None, typer.Option(help="How --romanize writes tones.")] = None,
    sandhi: Annotated[
        bool, typer.Option("--sandhi", help="Let --romanize change tones as speech does.")
    ] = False,
    encoding: options.Encoding = None,
    output: options.Output = None,
) -> None:
    """Split text into words, one output line for each input line."""
    if column is not None and output_format is Format.ruby:
        raise InputError("--format ruby is for text files; a table takes --fields reading")
    segmenter = with_user_words(load(model), words, hints, encoding)
    names = wanted_fields(segmenter, fields)
    romanized = style.value if style else romanize or sandhi
    wanted = Columns(
        names, mode and mode.value, sentences, detect_language, entities, romanized, sandhi
    )
    if romanized:
        segmenter.romanize("")
    if entities:
        segmenter.entities("")  # so that a model without them is refused at once
    request = Request(segmenter, wanted, bool(terms or mode))
    decoding = Decoding(encoding, model_of(segmenter).language)
    sources = find_sources(files or "-")

    total = total_size(sources)
    # Threads read ahead, which would hold back the answer to a line from a pipe.
    is_big = all(source.repeatable for source in sources) and (total or 1e9) > BIG_INPUT_BYTES
    n_threads = min(os.cpu_count() or 1, MOST_THREADS) if is_big else 1
    shows_progress = is_big and sys.stderr.isatty() and (output or not sys.stdout.isatty())

    def blocks(advance: Callable[[int], None]) -> Iterator[Block]:
        number = 1
        for source in sources:
            for block in with_table_hint(source, read_blocks(source, decoding, advance), "segment"):
                yield number, block
                number += block.count("\n") if output_format is Format.conllu else 0

    inputs = [model, *(words or ()), *(hints or ()), *(source.name for source in sources)]
    bar = progress("Segmenting", total) if shows_progress else nullcontext(lambda count: None)
    with open_output(output, inputs, column is not None) as write, bar as advance:
        if column is None:
            render = block_renderer(request, output_format or Format.text)
            if output_format is Format.ruby:
                from spacy_ws.outputs.ruby import PAGE_START

                write(PAGE_START.encode())
            for data in map_in_order(render, blocks(advance), n_threads):
                write(data)
            return
        tables = (read_table(source, column, decoding, advance) for source in sources)
        batches = chain.from_iterable(tables)
        first = list(islice(batches, 1))
        chosen = table_format(first[0].kind if first else "jsonl", output_format, output)
        segment_table(request, chain(first, batches), column, chosen, write)
