"""What `spacy-ws segment` writes for a block of lines."""

from collections.abc import Callable, Sequence
from enum import Enum
from functools import partial
from typing import Any

from spacy_ws.engine.fields import checked_fields
from spacy_ws.engine.segmenter import Segmenter, engine_of, fields_of
from spacy_ws.engine.utf8.lines import segment_lines
from spacy_ws.files.corpora.formats.conllu import format_conllu
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json
from spacy_ws.support.progress import logger

Block = tuple[int, str]  # the number of the first line, and the lines
Columns = Callable[[str], dict[str, Any]]
Terms = Callable[[str], list[str]] | None  # if they are wanted


class Format(str, Enum):
    text = "text"
    jsonl = "jsonl"
    conllu = "conllu"
    csv = "csv"
    tsv = "tsv"
    json = "json"
    xlsx = "xlsx"
    parquet = "parquet"


class Mode(str, Enum):
    index = "index"  # type: ignore[assignment]
    query = "query"


def block_renderer(
    segmenter: Segmenter, output_format: Format, fields: Sequence[str], terms: Terms
) -> Callable[[Block], bytes]:
    if output_format is Format.text and not fields and not terms:
        return lambda block: segment_lines(engine_of(segmenter), block[1].encode())
    return partial(_each_line, line_renderer(segmenter, output_format, fields, terms))


def line_renderer(
    segmenter: Segmenter, output_format: Format, fields: Sequence[str], terms: Terms
) -> Callable[[int, str], str]:
    """From a line's number and its text."""
    if output_format is Format.text:
        if fields:
            raise InputError("--fields needs --format jsonl or --format conllu")
        words = terms or segmenter.segment
        return lambda _, line: " ".join(words(line)) + "\n"
    if output_format is Format.conllu:
        if terms:
            raise InputError(
                "--terms overlap, which CoNLL-U cannot hold; use --format text or jsonl"
            )
        tokens = segmenter.tokens if fields else engine_of(segmenter).tokens
        return lambda number, line: format_conllu(number, line, tokens(line), fields or ["tag"])
    if output_format is not Format.jsonl:
        raise InputError(
            f"--format {output_format.value} is for tables; name the text with --column"
        )
    columns = added_columns(segmenter, fields, terms)
    return lambda _, line: to_json({"text": line, **columns(line)}) + "\n"


def wanted_fields(segmenter: Segmenter, fields: str | None) -> tuple[str, ...]:
    names = () if fields is None else checked_fields(fields)
    if lacking := [name for name in names if name not in fields_of(segmenter)]:
        logger.warning("the model gives no %s", " or ".join(lacking))
    return names


def added_columns(segmenter: Segmenter, fields: Sequence[str], terms: Terms) -> Columns:
    """Without `fields`, the only labels are the tags of a lattice model."""
    engine = engine_of(segmenter)

    def columns(text: str) -> dict[str, Any]:
        found: dict[str, Any]
        if fields or engine.fields:
            tokens = segmenter.tokens(text) if fields else engine.tokens(text)
            keys = {"words": "text", **({name: name for name in fields} or {"tags": "tag"})}
            found = {key: [getattr(token, name) for token in tokens] for key, name in keys.items()}
        else:
            found = {"words": engine.segment(text)}
        return found | {"terms": terms(text)} if terms else found

    return columns


def _each_line(render: Callable[[int, str], str], block: Block) -> bytes:
    lines = enumerate(block[1].split("\n")[:-1], block[0])
    return "".join(render(number, line) for number, line in lines).encode()
