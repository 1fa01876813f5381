"""The one place where bytes become lines of text."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from spacy_ws.files import encodings
from spacy_ws.files.sources import Source
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.text.languages import language_record

CHUNK_BYTES = 1 << 18
_SAMPLE_BYTES = 1 << 16
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; `segment --column NAME` reads .xlsx",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV or text",
    b"\x1f\x8b\x08": "gzip data; unpack it or name it *.gz",
    b"\xfd7zXZ": "xz data; unpack it or name it *.xz",
    b"BZh91AY": "bzip2 data; unpack it or name it *.bz2",
    b"\x28\xb5\x2f\xfd": "zstd data; unpack it or name it *.zst",
    b"7z\xbc\xaf": "a 7z archive; unpack it first",
    b"Rar!\x1a": "a RAR archive; unpack it first",
    b"PAR1\x15": "a Parquet file; `segment --column NAME` reads those",
    b"ARROW1\0": "an Arrow file; save it as Parquet, CSV or text",
    b"SQLite format 3\0": "an SQLite database; export it as CSV or text",
    b"\x40\x15\0\0": "a Sogou cell dictionary; export it as text",
    b"%PDF-": "a PDF; extract its text first",
}


class Decoding(NamedTuple):
    encoding: str | None = None
    language: str | None = None  # its encodings are the likely ones


def read_lines(source: Source, decoding: Decoding) -> Iterator[str]:
    """Lines without their ends, which may be LF, CRLF or CR."""
    for block in read_blocks(source, decoding):
        yield from block.split("\n")[:-1]


def read_blocks(
    source: Source,
    decoding: Decoding,
    on_bytes: Callable[[int], None] = lambda count: None,
    keeps_line_ends: bool = False,
    on_encoding: Callable[[str], None] = lambda encoding: None,
) -> Iterator[str]:
    """Whole lines as soon as they arrive, many to a string. Each ends in LF, or as it did.

    `on_encoding` is not called while the text is ASCII.
    """
    newlines = io.IncrementalNewlineDecoder(None, translate=not keeps_line_ends)
    partial: list[str] = []
    line_count = 0
    with source.open() as stream:

        def read() -> bytes:
            chunk: bytes = stream.read1(CHUNK_BYTES)
            on_bytes(len(chunk))
            return chunk

        try:
            for text in _decode(iter(read, b""), source.name, decoding, on_encoding):
                text = newlines.decode(text)
                if end := max(text.rfind("\n"), text.rfind("\r")) + 1:
                    block = "".join([*partial, text[:end]])
                    line_count += block.count("\n") or block.count("\r")
                    partial.clear()
                    # Files that were joined together carry a mark at each joint.
                    yield re.sub("(?m)^\ufeff+", "", block) if "\ufeff" in block else block
                partial.append(text[end:])
        except _UndecodableError as error:
            line = line_count + 1 + newlines.decode(error.before, final=True).count("\n")
            raise InputError(f"{source.name}, line {line}: {error.problem}") from None
    last = "".join([*partial, newlines.decode("", final=True)]).lstrip("\ufeff")
    if last:
        yield last if last.endswith("\n") else last + "\n"


class _UndecodableError(Exception):
    def __init__(self, before: str, problem: str) -> None:
        self.before, self.problem = before, problem


def _decode(
    chunks: Iterator[bytes], name: str, decoding: Decoding, on_encoding: Callable[[str], None]
) -> Iterator[str]:
    given = encodings.canonical_name(decoding.encoding) if decoding.encoding else None
    head = next(chunks, b"")
    while len(head) < 4 and b"\n" not in head and (more := next(chunks, b"")):
        head += more
    for signature, kind in _NOT_TEXT.items():
        if head.startswith(signature):
            raise InputError(f"{name}: is not text but {kind}")
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:100]:
        raise InputError(f"{name}: is not text but a tar archive; name it *.tar or *.tar.gz")

    marks = encodings.BYTE_ORDER_MARKS
    encoding = next((marks[mark] for mark in marks if head.startswith(mark)), None)
    is_guess = False
    if not encoding and given and given.startswith(("utf", "iso2022", "hz")):
        encoding = {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(given, given)
    if not encoding and not given:
        encoding = encodings.guess_seven_bit(head)
        is_guess = encoding is not None
    if not encoding:
        # ASCII reads the same in every remaining candidate, so the choice can wait.
        while head.isascii():
            yield head.decode("ascii")
            if not (head := next(chunks, b"")):
                return
        head = _fill_sample(head, chunks)
        given = given or encodings.declared(head)
        encoding = _choose(head, name, given, decoding.language)
        is_guess = encoding not in ("utf-8", given)
    if is_guess:
        logger.warning("%s: not UTF-8; reading it as %s (set --encoding to change)", name, encoding)
    on_encoding(encoding)
    yield from _decode_as(chain([head], chunks), encoding, is_guess)


def _fill_sample(head: bytes, chunks: Iterator[bytes]) -> bytes:
    """Read enough to choose an encoding, but never wait behind a whole line of UTF-8."""
    while len(head) < 2 * _SAMPLE_BYTES + CHUNK_BYTES:
        text = encodings.try_decode(head, "utf-8")
        if text and (head.endswith(b"\n") or encodings.UTF8_RUN.search(head)):
            break
        if not (more := next(chunks, b"")):
            break
        head += more
    return head


def _choose(head: bytes, name: str, given: str | None, language: str | None) -> str:
    start = len(head) - len(head.lstrip(bytes(range(128))))
    sample = head[head.rfind(b"\n", 0, start) + 1 if start < _SAMPLE_BYTES else start :]
    sample = sample[: 2 * _SAMPLE_BYTES]
    is_utf8 = bool(encodings.try_decode(sample, "utf-8"))
    if given:
        # One option serves a corpus and its word lists, which may be saved differently.
        if not (is_utf8 and encodings.is_surely_utf8(sample)):
            return given
        logger.warning("%s: is UTF-8, not %s; reading it as UTF-8", name, given)
    if is_utf8 or encodings.is_surely_utf8(sample):
        return "utf-8"
    encoding, contenders = encodings.guess_legacy(sample, language_record(language).encodings)
    if encoding is None:
        maybe = f" (it may be {', '.join(contenders[:4])} or another)" if contenders else ""
        problem = f"not UTF-8, and the encoding is unclear{maybe}; name it with --encoding"
        raise _UndecodableError(head[:start].decode("ascii"), problem)
    return encoding


def _decode_as(chunks: Iterator[bytes], encoding: str, is_guess: bool) -> Iterator[str]:
    decoder = encodings.make_decoder(encoding)
    for chunk in chain(chunks, [b""]):
        state = decoder.getstate()
        try:
            if is_guess and (run := encodings.UTF8_RUN.search(chunk)):
                before = _lenient(encoding, state, chunk[: run.start()])
                raise _UndecodableError(before, f"UTF-8 in a file that began as {encoding}")
            yield decoder.decode(chunk) if chunk else encodings.finish(decoder, encoding)
        except UnicodeDecodeError as error:
            good = max(0, len(chunk) - (len(error.object) - error.start))
            problem = (
                f"byte 0x{error.object[error.start]:02X} is not valid {encoding}; "
                "mend the file or name its encoding with --encoding"
            )
            raise _UndecodableError(_lenient(encoding, state, chunk[:good]), problem) from None


def _lenient(encoding: str, state: tuple[bytes, int], data: bytes) -> str:
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    decoder.setstate(state)
    return decoder.decode(data)
