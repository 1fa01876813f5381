"""The *.sws file: safetensors, with one JSON header entry. See docs/model-file.md."""

import json
import os
import zlib
from collections.abc import Mapping
from contextlib import suppress
from math import gcd
from mmap import mmap
from struct import calcsize
from typing import Any, BinaryIO, NamedTuple

from spacy_ws.storage.pages import on_huge_pages, release_pages
from spacy_ws.support.errors import ModelError
from spacy_ws.support.mapping import map_file, map_snapshot
from spacy_ws.support.output import decompressed

FORMAT_VERSION = 4
HEADER_KEY = "spacy_ws"
# Tables are read as memoryviews, which spares a load the import of numpy.
_FORMATS: dict[str, Any] = {
    "U8": "B",
    "I8": "b",
    "U16": "H",
    "I16": "h",
    "U32": "I",
    "I32": "i",
    "U64": "Q",
    "F32": "f",
}
# Large sections that plain segmenting never reads. Each has a checksum of its own, so that a
# mapped file can leave it untouched until it is needed.
_LATE_SECTIONS = (
    "entities",
    "grouping",
    "inflection",
    "jyutping",
    "kana",
    "lexicon",
    "names",
    "opinion",
    "pinyin",
    "senses",
    "tagger",
)
_CACHE_LINE = 64
_WORTH_SHARING = 1 << 20  # bytes
_FIELDS = {"method": str, "options": dict, "sources": list, "parameters": dict}
_SOURCE_FIELDS = {"role": str, "name": str, "size": int}

Tables = dict[str, Any]


class LateChecks:
    """The sections whose checksums are still to be compared."""

    def __init__(self, pending: Mapping[str, tuple[Any, Tables]] | None = None) -> None:
        self._pending = dict(pending or {})

    def __call__(self, *prefixes: str) -> None:
        """Check those sections, or all."""
        for prefix in prefixes or _LATE_SECTIONS:
            if found := self._pending.get(prefix):
                _check(found[0], {}, found[1])
                self._pending.pop(prefix, None)


class ModelFile(NamedTuple):
    """As stored. `Model` is the typed view of it."""

    method: str
    options: Mapping[str, Any]
    sources: list[dict[str, Any]]
    parameters: Mapping[str, Any]  # learned values too small for a table
    tables: Mapping[str, Any]  # flat arrays
    format_version: int  # the oldest that can hold it, so that older releases read what they can
    check_late_tables: LateChecks = LateChecks()


def encode_model(model: ModelFile) -> bytes:
    tables = {name: flat_view(table) for name, table in model.tables.items()}
    header = {key: getattr(model, key) for key in ("format_version", *_FIELDS)}
    early, late = _early_and_late(tables)
    if late:
        header["late_checksums"] = {prefix: checksum({}, late[prefix]) for prefix in late}
    header["checksum"] = checksum(header, early)
    return _write_tables(tables, json.dumps(header, sort_keys=True))


def flat_view(array: Any) -> memoryview:
    view = memoryview(array.ravel() if hasattr(array, "ravel") else array)
    # numpy names a C long by its own letter, whatever its size.
    code = {("L", 8): "Q", ("L", 4): "I", ("l", 4): "i"}.get(
        (view.format, view.itemsize), view.format
    )
    return view.cast("B").cast(code)  # type: ignore[call-overload]


def _write_tables(tables: Mapping[str, memoryview], header: str) -> bytes:
    """Those with the roundest sizes go first, so that the kernel's mapped rows do not lie across
    cache lines. `safetensors.numpy.save` aligns only single items."""
    names = sorted(tables, key=lambda name: (-gcd(tables[name].nbytes, _CACHE_LINE), name))
    types = {code: dtype for dtype, code in _FORMATS.items()}
    entries: dict[str, Any] = {"__metadata__": {HEADER_KEY: header}}
    end = 0
    for name in names:
        table = tables[name]
        start, end = end, end + table.nbytes
        entries[name] = {
            "dtype": types[table.format],
            "shape": [len(table)],
            "data_offsets": [start, end],
        }
    index = json.dumps(entries, separators=(",", ":")).encode()
    index += b" " * (-(8 + len(index)) % _CACHE_LINE)
    return b"".join([len(index).to_bytes(8, "little"), index, *(tables[name] for name in names)])


def read_model(file: BinaryIO, is_installed: bool) -> ModelFile:
    """An installed file needs no snapshot, as installers replace files and never write in them."""
    mapped = None
    if os.fstat(file.fileno()).st_size >= _WORTH_SHARING:
        is_plain = file.read(9)[8:] == b"{"  # and so not compressed
        file.seek(0)
        with suppress(OSError):
            if is_plain:
                mapped = map_file(file) if is_installed else map_snapshot(file)
        file.seek(0)
    if mapped is None:
        return decode_model(decompressed(file.read()))
    model = decode_model(mapped, is_lazy=is_installed)
    if not is_installed:
        release_pages(mapped)
    return model


def decode_model(data: bytes | mmap | memoryview, is_lazy: bool = False) -> ModelFile:
    """The tables stay where they are, unless `data` is bytes, which need not be aligned."""
    header = _read_header(data)
    try:
        tables = _read_tables(data)
    except (KeyError, TypeError, ValueError) as error:
        raise ModelError("the model file is damaged or cut short") from error
    early, late = _early_and_late(tables)
    _check(header.pop("checksum", None), header, early)
    checksums = header.get("late_checksums", {})
    if not isinstance(checksums, dict) or checksums.keys() != late.keys():
        raise ModelError("the model file is damaged: its sections and their checksums differ")
    check_late_tables = LateChecks({prefix: (checksums[prefix], late[prefix]) for prefix in late})
    if not is_lazy:
        check_late_tables()
    for key, expected in _FIELDS.items():
        if not isinstance(header.get(key), expected):
            raise ModelError(f"the model file is damaged: its header lacks {key!r}")
    for source in header["sources"]:
        types = {k: type(v) for k, v in source.items()} if isinstance(source, dict) else {}
        if types not in (_SOURCE_FIELDS, _SOURCE_FIELDS | {"weight": float}):
            raise ModelError("the model file is damaged: its list of sources is malformed")
    fields = {key: header[key] for key in ("format_version", *_FIELDS)}
    return ModelFile(tables=tables, check_late_tables=check_late_tables, **fields)


def _early_and_late(tables: Tables) -> tuple[Tables, dict[str, Tables]]:
    """The late ones are by section."""
    early: Tables = {}
    late: dict[str, Tables] = {}
    for name, table in tables.items():
        prefix = name.partition(".")[0]
        (late.setdefault(prefix, {}) if prefix in _LATE_SECTIONS else early)[name] = table
    return early, late


def _check(expected: Any, header: Mapping[str, Any], tables: Mapping[str, Any]) -> None:
    if expected != checksum(header, tables):
        raise ModelError("the model file is damaged: its checksum does not match")


def _read_tables(data: bytes | mmap | memoryview) -> dict[str, memoryview]:
    """`safetensors.deserialize` would copy each table, and cannot leave any in a mapped file."""
    body_start = 8 + int.from_bytes(data[:8], "little")
    entries, body = json.loads(bytes(data[8:body_start])), memoryview(data)[body_start:]
    del entries["__metadata__"]
    tables, reached = {}, 0
    for name, entry in sorted(entries.items(), key=lambda item: item[1]["data_offsets"]):
        start, end = entry["data_offsets"]
        code = _FORMATS[entry["dtype"]]
        can_stay = not isinstance(data, bytes) and (body_start + start) % calcsize(code) == 0
        tables[name] = (body[start:end] if can_stay else on_huge_pages(body[start:end])).cast(code)
        if start != reached or entry["shape"] != [len(tables[name])]:
            raise ValueError(name)
        reached = end
    if reached != len(body):
        raise ValueError(reached)
    return tables


def _read_header(data: bytes | mmap | memoryview) -> dict[str, Any]:
    if not data:
        raise ModelError("the model file is empty")
    try:
        size = int.from_bytes(data[:8], "little")
        header = json.loads(json.loads(bytes(data[8 : 8 + size]))["__metadata__"][HEADER_KEY])
        version = header["format_version"]
        too_new = version > FORMAT_VERSION
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise ModelError("not a spacy-ws model file, or its header is damaged") from error
    if too_new:
        raise ModelError(
            f"the model has format version {version}, and this spacy-ws reads up to "
            f"{FORMAT_VERSION}; upgrade spacy-ws"
        )
    return dict(header)


def checksum(header: Mapping[str, Any], tables: Mapping[str, Any]) -> str:
    crc = zlib.crc32(json.dumps(header, sort_keys=True).encode())
    for name, table in sorted(tables.items()):
        crc = zlib.crc32(f"{name}:{table.itemsize}:{len(table)}".encode(), crc)
        crc = zlib.crc32(table, crc)
    return f"crc32:{crc:08x}"
