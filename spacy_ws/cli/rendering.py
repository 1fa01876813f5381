"""What `spacy-ws segment` writes for a block of lines."""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple, Protocol

from spacy_ws.engine.columns import Columns
from spacy_ws.engine.fields import checked_fields
from spacy_ws.engine.segmenter import Segmenter, fields_of
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.support.errors import InputError
from spacy_ws.support.parallel import map_in_order
from spacy_ws.support.progress import logger


class Format(str, Enum):
    text = "text"
    jsonl = "jsonl"
    conllu = "conllu"
    ruby = "ruby"
    csv = "csv"
    tsv = "tsv"
    json = "json"
    xlsx = "xlsx"
    parquet = "parquet"


class Mode(str, Enum):
    index = "index"  # type: ignore[assignment]
    query = "query"
    content = "content"


class Style(str, Enum):
    marks = "marks"
    digits = "digits"
    none = "none"
    initials = "initials"


class Request(NamedTuple):
    """What to write of each text."""

    segmenter: Segmenter
    wanted: Columns
    terms: bool  # with any mode, or none


class Writer(Protocol):
    @property
    def is_compiled(self) -> bool:
        """So that threads can run it side by side."""

    def write(self, first_number: int, rows: Rows) -> bytes: ...


def open_writer(request: Request, output_format: Format) -> Writer:
    segmenter, wanted, terms = request
    if output_format is Format.text:
        from spacy_ws.outputs.formats.spaced import SpacedWriter

        if wanted.fields:
            raise InputError("--fields needs --format jsonl or --format conllu")
        if terms and wanted.romanize:
            raise InputError("a line holds --terms or --romanize; use --format jsonl for both")
        return SpacedWriter(segmenter, wanted, terms)
    if output_format is Format.conllu:
        from spacy_ws.outputs.formats.conllu import ConlluWriter

        if terms:
            raise InputError(
                "--terms overlap, which CoNLL-U cannot hold; use --format text or jsonl"
            )
        return ConlluWriter(segmenter, wanted)
    if output_format is Format.ruby:
        from spacy_ws.outputs.formats.ruby import RubyWriter

        if terms or wanted != Columns():
            raise InputError(
                "--format ruby holds only the text and its readings; use --format jsonl"
            )
        return RubyWriter(segmenter)
    if output_format is Format.jsonl:
        from spacy_ws.outputs.formats.columns import ColumnReader
        from spacy_ws.outputs.formats.json_lines import JsonLinesWriter

        return JsonLinesWriter(ColumnReader(*request))
    raise InputError(f"--format {output_format.value} is for tables; name the text with --column")


def written(writer: Writer, blocks: Iterable[tuple[int, Rows]], n_threads: int) -> Iterator[bytes]:
    """A block is the number of its first row, and the rows. A lone surrogate is escaped."""

    def write(block: tuple[int, Rows]) -> bytes:
        data = writer.write(*block)
        if b"\xed" in data:  # as each of them starts
            return data.decode(errors="surrogatepass").encode(errors="backslashreplace")
        return data

    return map_in_order(write, blocks, n_threads, holds_gil=not writer.is_compiled)


def wanted_fields(segmenter: Segmenter, fields: str | None) -> tuple[str, ...]:
    names = () if fields is None else checked_fields(fields)
    if lacking := [name for name in names if name not in fields_of(segmenter)]:
        logger.warning("the model gives no %s", " or ".join(lacking))
    return names
