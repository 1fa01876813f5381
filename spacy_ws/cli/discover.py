"""spacy-ws discover"""

from itertools import islice
from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.cli.inputs import read_raw
from spacy_ws.cli.writing import open_output
from spacy_ws.loading import load
from spacy_ws.support.progress import printable, progress


def discover(
    raw: options.RawTexts,
    model: Annotated[
        str | None, typer.Option("--model", "-m", help="Leave out the words that this model knows.")
    ] = None,
    top: Annotated[int, typer.Option(min=1, help="How many strings to list.")] = 100,
    min_count: Annotated[int, typer.Option(min=2, help="The fewest occurrences.")] = 3,
    max_length: Annotated[int, typer.Option(min=2, max=24, help="The longest string.")] = 8,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
    output: options.Output = None,
) -> None:
    """List the most word-like strings in raw text, as a table that --words and --dict read."""
    from spacy_ws.domains import discovery

    segmenter = load(model) if model else None
    with open_output(output, [*raw, model]) as write:
        texts = read_raw(raw, segmenter, corpus_format, encoding)
        with progress("Measuring branching entropy"):
            found = list(islice(discovery.discover(texts, segmenter, min_count, max_length), top))
        rows = [f"{d.word}\t{d.count}\t{d.score:.2f}\t{_cell(d.example)}\n" for d in found]
        write("".join(["word\tcount\tscore\texample\n", *rows]).encode(errors="backslashreplace"))


def _cell(text: str) -> str:
    # The ellipsis also keeps a spreadsheet from reading the cell as a formula or as quoted.
    return f"…{printable(text)}…"
