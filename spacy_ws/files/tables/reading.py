"""Tells which kind of table a file is, and reads it in batches."""

import io
import re
from collections.abc import Callable, Iterator
from itertools import chain

from spacy_ws.files import encodings
from spacy_ws.files.lines import CHUNK_BYTES, Decoding, read_blocks
from spacy_ws.files.sources import Source, peeked
from spacy_ws.files.tables.batch import Batch
from spacy_ws.files.tables.delimited import read_delimited
from spacy_ws.files.tables.excel import read_workbook
from spacy_ws.files.tables.hint import KIND_OF_SUFFIX
from spacy_ws.files.tables.json_rows import read_json
from spacy_ws.files.workbooks.sheets import is_workbook

# A title such as [Draft] is no array.
_JSON_START = re.compile(r'\s*(\{|\[\s*([{\[\]"]|$))')


def read_table(
    source: Source, column: str, decoding: Decoding, on_bytes: Callable[[int], None]
) -> Iterator[Batch]:
    """There is always a batch, which tells the columns, unless JSON Lines has no rows."""
    with peeked(source) as (start, opened):
        if start == b"PAR1" or source.suffix == ".parquet":
            from spacy_ws.files.tables.parquet import read_parquet

            yield from read_parquet(opened, column)
            return
        if is_workbook(source, start):
            yield from read_workbook(opened, column)
            return
        chosen: list[str] = []
        blocks = read_blocks(opened, decoding, on_bytes, True, chosen.append)
        first = next((block for block in blocks if block), "")
        lines = chain.from_iterable(map(_lines_of, chain([first], blocks)))
        kind = KIND_OF_SUFFIX.get(source.suffix)
        if kind == "jsonl" or (kind is None and _JSON_START.match(first)):
            yield from read_json(lines, source.name, column)
            return
        needs_mark = None
        for batch in read_delimited(lines, source.name, column, kind == "tsv"):
            if needs_mark is None:
                is_marked = start.startswith(tuple(encodings.BYTE_ORDER_MARKS))
                is_other = chosen[0] != "utf-8" if chosen else _turns_out_other(source, decoding)
                needs_mark = is_marked or is_other
            yield batch._replace(needs_mark=needs_mark)


def _lines_of(block: str) -> Iterator[str]:
    return io.StringIO(block, newline="")


def _turns_out_other(source: Source, decoding: Decoding) -> bool:
    """Whether a file that has so far been ASCII goes on in another encoding than UTF-8."""
    if decoding.encoding or not source.repeatable:
        return encodings.canonical_name(decoding.encoding or "utf-8") != "utf-8"
    with source.open() as stream:
        chunks = iter(lambda: stream.read(CHUNK_BYTES), b"")
        sample = next((chunk for chunk in chunks if not chunk.isascii()), b"")
        return encodings.try_decode(sample + stream.read(CHUNK_BYTES), "utf-8") is None
