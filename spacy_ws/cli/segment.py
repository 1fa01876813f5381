"""spacy-ws segment"""

from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.cli.rendering import Format, Mode, Style
from spacy_ws.cli.segmenting import Job, run
from spacy_ws.engine.fields import FIELDS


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
    run(Job(**locals()))
