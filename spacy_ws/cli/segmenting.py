"""What `spacy-ws segment` does, apart from typer, whose import takes as long as all the rest."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from itertools import chain
from typing import Any, NamedTuple

from spacy_ws.cli.inputs import with_user_words
from spacy_ws.cli.rendering import Format, Mode, Request, Style, open_writer, wanted_fields, written
from spacy_ws.cli.writing import open_output
from spacy_ws.engine.columns import Columns
from spacy_ws.engine.segmenter import model_of
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.files.lines import CHUNK_BYTES, Decoding, read_blocks
from spacy_ws.files.sources import Source, find_sources, total_size
from spacy_ws.files.tables.hint import with_table_hint
from spacy_ws.loading import load
from spacy_ws.support.errors import InputError
from spacy_ws.support.parallel import usable_cores
from spacy_ws.support.progress import progress

BIG_INPUT_BYTES = 1 << 20
# One thread reads and writes, and it cannot feed more workers than this.
MOST_THREADS = 4
# Characters. Their labels then stay in a cache, and need no new pages.
LABELLED_BLOCK = 10_000
_OTHER_FLAGS = {"-m": "model", "-o": "output", "--format": "output_format"}
_CHOICES: dict[str, Callable[[str], Any]] = {"output_format": Format, "mode": Mode, "style": Style}
_REPEATABLE = ("files", "words", "hints")


class Job(NamedTuple):
    """segment.py explains these options."""

    model: str = "auto"
    files: list[str] | None = None
    words: list[str] | None = None
    hints: list[str] | None = None
    column: str | None = None
    output_format: Format | None = None
    fields: str | None = None
    terms: bool = False
    mode: Mode | None = None
    sentences: bool = False
    detect_language: bool = False
    entities: bool = False
    romanize: bool = False
    style: Style | None = None
    sandhi: bool = False
    encoding: str | None = None
    output: str | None = None


def plain_job(arguments: Sequence[str]) -> Job | None:
    """None unless each option is valid and stands apart from its value. Typer reads the others."""
    own_names = set(Job._fields) - {"files", "output_format"}
    flags = {f"--{name.replace('_', '-')}": name for name in own_names} | _OTHER_FLAGS
    given: dict[str, Any] = {}
    rest = iter(arguments)
    try:
        for argument in rest:
            is_file = argument == "-" or not argument.startswith("-")
            name = "files" if is_file else flags[argument]
            if name in _REPEATABLE:
                given.setdefault(name, []).append(argument if is_file else next(rest))
            elif Job._field_defaults[name] is False:
                given[name] = True
            else:
                given[name] = _CHOICES.get(name, str)(next(rest))
    except (KeyError, ValueError, StopIteration):
        return None
    return Job(**given)


def run(job: Job) -> None:
    request = _request(job)
    decoding = Decoding(job.encoding, model_of(request.segmenter).language)
    sources = find_sources(job.files or "-")
    total = total_size(sources)
    # Threads read ahead, which would hold back the answer to a line from a pipe.
    is_big = all(one.repeatable for one in sources) and (total is None or total > BIG_INPUT_BYTES)
    n_threads = min(usable_cores(), MOST_THREADS) if is_big else 1
    shows_progress = is_big and sys.stderr.isatty() and (job.output or not sys.stdout.isatty())

    inputs = [job.model, *(job.words or ()), *(job.hints or ()), *(one.name for one in sources)]
    bar = progress("Segmenting", total) if shows_progress else nullcontext(lambda count: None)
    with open_output(job.output, inputs, job.column is not None) as write, bar as advance:
        if job.column is not None:
            from spacy_ws.cli.tables import segment_table
            from spacy_ws.files.tables.reading import read_table

            tables = (read_table(source, job.column, decoding, advance) for source in sources)
            batches = chain.from_iterable(tables)
            segment_table(
                request, batches, job.column, job.output_format, job.output, write, n_threads
            )
            return
        writer = open_writer(request, job.output_format or Format.text)
        if job.output_format is Format.ruby:
            from spacy_ws.outputs.formats.ruby import PAGE_START

            write(PAGE_START.encode())
        size = LABELLED_BLOCK if writer.is_compiled and request.wanted.fields else CHUNK_BYTES
        for data in written(writer, _blocks(sources, decoding, advance, size), n_threads):
            write(data)


def _request(job: Job) -> Request:
    if job.column is not None and job.output_format is Format.ruby:
        raise InputError("--format ruby is for text files; a table takes --fields reading")
    segmenter = with_user_words(load(job.model), job.words, job.hints, job.encoding)
    wanted = Columns.checked(
        wanted_fields(segmenter, job.fields),
        job.mode and job.mode.value,
        job.sentences,
        job.detect_language,
        job.entities,
        job.style.value if job.style else job.romanize,
        job.sandhi,
    )
    if wanted.romanize:
        segmenter.romanize("")
    if wanted.entities:
        segmenter.entities("")  # so that a model without them is refused at once
    return Request(segmenter, wanted, bool(job.terms or job.mode))


def _blocks(
    sources: list[Source], decoding: Decoding, advance: Callable[[int], None], size: int
) -> Iterator[tuple[int, Rows]]:
    number = 1
    for source in sources:
        for lines in with_table_hint(source, read_blocks(source, decoding, advance), "segment"):
            for rows in map(Rows.of_lines, _cut(lines, size)):
                yield number, rows
                number += len(rows.offsets) - 1


def _cut(lines: str, size: int) -> Iterator[str]:
    """At the first line end after each `size` characters."""
    start = 0
    while start < len(lines):
        end = lines.find("\n", start + size) + 1 or len(lines)
        yield lines[start:end]
        start = end
