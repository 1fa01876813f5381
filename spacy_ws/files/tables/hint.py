"""Notices a table that is about to be read as plain text."""

from collections.abc import Iterator

from spacy_ws.files.json_values import is_json, is_json_lines
from spacy_ws.files.recognition.sample import SAMPLE_LINES, Sample
from spacy_ws.files.recognition.table_signs import is_table
from spacy_ws.files.sources import Source
from spacy_ws.support.progress import logger

KIND_OF_SUFFIX = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".tab": "tsv",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".parquet": "parquet",
    ".xlsx": "xlsx",
}


def table_title(sample: Sample) -> str | None:
    """What to call a file of text that seems to be a table."""
    if is_json_lines(sample) and sample.first.startswith("{"):
        return "JSON Lines"
    if is_json(sample):
        return "JSON"
    return "a table" if is_table(sample) or sample.suffix in KIND_OF_SUFFIX else None


def with_table_hint(source: Source, blocks: Iterator[str], purpose: str) -> Iterator[str]:
    """It judges by the first block alone, so that a pipe is still answered at once."""
    for first in blocks:
        lines = first.split("\n", SAMPLE_LINES)[:SAMPLE_LINES]
        if title := table_title(Sample(lines, source.suffix)):
            hint = f"to {purpose} one field, give --column NAME"
            logger.warning("%s: looks like %s; %s", source.name, title, hint)
        yield first
        yield from blocks
