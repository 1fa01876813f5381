"""The *.sws file: safetensors, with one JSON header entry. See docs/model-file.md."""

import json
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import safetensors

from spacy_ws.io.errors import ModelError
from spacy_ws.tables.pages import on_huge_pages

FORMAT_VERSION = 2
HEADER_KEY = "spacy_ws"
# Tables are read as memoryviews, which spares a load the import of numpy.
_FORMATS: dict[str, Any] = {
    "U8": "B",
    "U16": "H",
    "I16": "h",
    "U32": "I",
    "I32": "i",
    "U64": "Q",
    "F32": "f",
}
_FIELDS = {"method": str, "options": dict, "sources": list, "parameters": dict}
_SOURCE_FIELDS = {"role": str, "name": str, "size": int}


class ModelFile(NamedTuple):
    """As stored. `Model` is the typed view of it."""

    method: str
    options: Mapping[str, Any]
    sources: list[dict[str, Any]]
    parameters: Mapping[str, Any]  # learned values too small for a table
    tables: Mapping[str, Any]  # flat arrays
    format_version: int  # the oldest that can hold it, so that older releases read what they can


def encode_model(model: ModelFile) -> bytes:
    import numpy as np
    from safetensors.numpy import save

    tables = {name: np.ascontiguousarray(table).ravel() for name, table in model.tables.items()}
    header = {key: getattr(model, key) for key in ("format_version", *_FIELDS)}
    header["checksum"] = checksum(header, tables)
    # One entry, because safetensors writes several in random order.
    return save(tables, {HEADER_KEY: json.dumps(header, sort_keys=True)})


def decode_model(data: bytes) -> ModelFile:
    header = _read_header(data)
    try:
        tables = {
            name: on_huge_pages(tensor["data"]).cast(_FORMATS[tensor["dtype"]])
            for name, tensor in safetensors.deserialize(data)
        }
    except (safetensors.SafetensorError, KeyError) as error:
        raise ModelError("the model file is damaged or cut short") from error
    if header.pop("checksum", None) != checksum(header, tables):
        raise ModelError("the model file is damaged: its checksum does not match")
    for key, expected in _FIELDS.items():
        if not isinstance(header.get(key), expected):
            raise ModelError(f"the model file is damaged: its header lacks {key!r}")
    for source in header["sources"]:
        if (
            not isinstance(source, dict)
            or {k: type(v) for k, v in source.items()} != _SOURCE_FIELDS
        ):
            raise ModelError("the model file is damaged: its list of sources is malformed")
    return ModelFile(tables=tables, **{key: header[key] for key in ("format_version", *_FIELDS)})


def _read_header(data: bytes) -> dict[str, Any]:
    if not data:
        raise ModelError("the model file is empty")
    try:
        size = int.from_bytes(data[:8], "little")
        header = json.loads(json.loads(data[8 : 8 + size])["__metadata__"][HEADER_KEY])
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
