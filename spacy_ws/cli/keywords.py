"""spacy-ws keywords"""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from enum import Enum
from typing import Annotated, Any
from unicodedata import normalize

import typer

from spacy_ws.cli import options
from spacy_ws.cli.inputs import with_user_words
from spacy_ws.cli.writing import open_output
from spacy_ws.engine.segmenter import labelling_engine, model_of
from spacy_ws.files.header import find_column, has_column
from spacy_ws.files.lines import Decoding, read_blocks, read_lines
from spacy_ws.files.sources import Source, find_sources, total_size
from spacy_ws.files.tables.batch import Batch
from spacy_ws.files.tables.cells import cell_text
from spacy_ws.files.tables.hint import KIND_OF_SUFFIX, with_table_hint
from spacy_ws.files.tables.reading import read_table
from spacy_ws.files.tables.writing import write_table
from spacy_ws.loading import load
from spacy_ws.outputs.keywords.groups import Group, grouped_keywords
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json
from spacy_ws.support.progress import logger, printable, progress

Advance = Callable[[float], None]


class Format(str, Enum):
    text = "text"
    csv = "csv"
    tsv = "tsv"
    jsonl = "jsonl"
    xlsx = "xlsx"


def keywords(
    files: Annotated[
        list[str] | None, typer.Argument(help="Text files, or tables. [default: standard input]")
    ] = None,
    model: options.Model = "auto",
    column: Annotated[
        str | None,
        typer.Option(help="Read this column of a CSV, TSV, JSON, Excel or Parquet file."),
    ] = None,
    by: Annotated[
        str | None,
        typer.Option(help="Give what sets apart the rows with each value of this column."),
    ] = None,
    top: Annotated[int, typer.Option(min=1, help="How many keywords, for each group.")] = 20,
    stop_words: Annotated[
        list[str] | None, typer.Option(help="A file of words to leave out, one a line. Repeatable.")
    ] = None,
    words: options.UserWords = None,
    hints: options.Hints = None,
    output_format: Annotated[
        Format | None,
        typer.Option("--format", help="What to write. [default: by the output's name, or text]"),
    ] = None,
    html: Annotated[str | None, typer.Option(help="Also write a page with a chart here.")] = None,
    encoding: options.Encoding = None,
    output: options.Output = None,
) -> None:
    """List the words and phrases that a text is about, with counts and an example."""
    if by is not None and column is None:
        raise InputError("--by groups the rows of a table; name their text with --column")
    kind = _kind(output_format, output)
    if html is not None and os.path.realpath(html) == os.path.realpath(output or "-"):
        raise InputError(f"{html}: cannot hold both the list and the page; name two files")
    segmenter = with_user_words(load(model), words, hints, encoding)
    decoding = Decoding(encoding, model_of(segmenter).language)
    lists = find_sources(stop_words) if stop_words else []
    stops = [line.strip() for source in lists for line in read_lines(source, decoding)]
    sources = find_sources(files or "-")
    inputs = [model, *(words or ()), *(hints or ()), *(one.name for one in (*sources, *lists))]
    with ExitStack() as stack:
        write = stack.enter_context(open_output(output, inputs, is_table=True))
        write_page = html and stack.enter_context(open_output(html, inputs))
        with progress("Counting phrases", total_size(sources)) as advance:
            rows = _rows(sources, column, by, decoding, advance)
            groups = grouped_keywords(labelling_engine(segmenter), rows, top, stops)
        if not any(group.keywords for group in groups):
            logger.warning("found no keywords")
        _write(kind, groups, by, write)
        if write_page:
            from spacy_ws.outputs.keywords.page import page

            names = [os.path.basename(source.name) for source in sources]
            write_page(page(groups, names, by).encode(errors="backslashreplace"))


def _kind(given: Format | None, output: str | None) -> str:
    named = {**KIND_OF_SUFFIX, ".json": "json"}.get(os.path.splitext(output or "")[1].lower())
    kind = given.value if given else named or "text"
    if kind not in Format.__members__ or (kind == "xlsx") != (named == "xlsx"):
        raise InputError("keywords are written as text, csv, tsv or jsonl, or to -o FILE.xlsx")
    return kind


def _rows(
    sources: Sequence[Source],
    column: str | None,
    by: str | None,
    decoding: Decoding,
    advance: Advance,
) -> Iterator[tuple[str | None, str]]:
    """Each text, after the name of its group."""
    for source in sources:
        if column is None:
            blocks = with_table_hint(source, read_blocks(source, decoding, advance), "read")
            yield from ((None, line) for block in blocks for line in block.split("\n") if line)
            continue
        seen: dict[str, None] = {}
        for batch in read_table(source, column, decoding, advance):
            seen |= dict.fromkeys(batch.names)
            for name, text in zip(_cells(batch, by), batch.texts, strict=True):
                if text:
                    yield name, text
        if by is not None and seen:
            find_column(list(seen), by, source.name)  # which raises if no row had it


def _cells(batch: Batch, column: str | None) -> Sequence[str | None]:
    if column is None:
        return [None] * len(batch.texts)
    if batch.kind in ("json", "jsonl") and not has_column(batch.names, column):  # rows may differ
        return [""] * len(batch.texts)
    name = batch.names[find_column(batch.names, column, batch.source)]
    cells = (cell_text(row.get(name)).strip() for row in batch.records())
    return [normalize("NFKC", cell) if cell.isdecimal() else cell for cell in cells]  # １ is 1


def _write(
    kind: str, groups: Sequence[Group], by: str | None, write: Callable[[bytes], Any]
) -> None:
    rows = [
        {"group": group.name, "keyword": one.phrase, "count": one.uses}
        | {"score": round(one.score, 2), "example": one.example}
        for group in groups
        for one in group.keywords
    ]
    first, *others = ["group", "keyword", "count", "score", "example"][by is None :]
    if kind == "text":
        lines = ("\t".join(printable(str(row[name])) for name in (first, *others)) for row in rows)
        write("".join(f"{line}\n" for line in lines).encode(errors="backslashreplace"))
        return
    own = [{first: row[first]} for row in rows]
    batch = Batch(
        "jsonl", "keywords", [first], [], own, list(map(to_json, own)), needs_mark=kind == "csv"
    )
    added = {name: [row[name] for row in rows] for name in others}
    write_table(kind, [batch], lambda _: added, write)
