"""Finds the files behind a path, folder, glob, archive or URL, and opens them as bytes."""

import bz2
import glob
import gzip
import lzma
import os
import re
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from urllib.parse import quote, unquote, urlsplit

from spacy_ws.io.errors import InputError
from spacy_ws.io.output import PathLike

Paths = PathLike | Iterable[PathLike]
_DECOMPRESSORS: dict[str, Any] = {".gz": gzip.open, ".xz": lzma.open, ".bz2": bz2.open}
_URL_TIMEOUT_SECONDS = 60


class Source(NamedTuple):
    name: str  # as shown in messages
    path: PurePosixPath  # its last parts say what kind of file this is
    opener: Callable[[], Any]
    size: int | None = None  # of the bytes that `open` gives, where known
    repeatable: bool = True  # false for a pipe

    @property
    def suffix(self) -> str:
        """The extension in lower case, under any compression."""
        packed = self.path.suffix.lower() in _DECOMPRESSORS
        return (self.path.with_suffix("") if packed else self.path).suffix.lower()

    @contextmanager
    def open(self) -> Iterator[Any]:
        from http.client import HTTPException

        failures = (OSError, EOFError, lzma.LZMAError, zlib.error, zipfile.BadZipFile)
        try:
            with ExitStack() as stack:
                stream = stack.enter_context(self.opener())
                if decompress := _DECOMPRESSORS.get(self.path.suffix.lower()):
                    stream = stack.enter_context(decompress(stream))
                yield stream
        except (*failures, HTTPException) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"{self.name}: cannot be read: {reason}") from error


def as_path_list(paths: Paths) -> list[str]:
    if isinstance(paths, (str, os.PathLike)):
        return [os.fspath(paths)]
    return [os.fspath(path) for path in paths]


def find_sources(paths: Paths) -> list[Source]:
    """Every file that `paths` names, in a fixed order. "-" is standard input."""
    return [source for path in as_path_list(paths) for source in _find(path)]


def _find(path: str) -> list[Source]:
    if path == "-":
        stdin = partial(nullcontext, sys.stdin.buffer)
        return [Source("standard input", PurePosixPath("stdin"), stdin, repeatable=False)]
    if path.startswith(("http://", "https://")):
        url_path = PurePosixPath(unquote(urlsplit(path).path))
        return _unzip(Source(path, url_path, partial(_open_url, path)))
    path = os.path.expanduser(path)
    if os.path.isdir(path):
        files = [file for file in sorted(Path(path).rglob("*")) if file.is_file()]
        shown = [str(file) for file in files if not _is_hidden(file.relative_to(path).parts)]
        if not shown:
            raise InputError(f"{path}: the folder holds no files")
        return [source for file in shown for source in _find(file)]
    if os.path.exists(path):
        regular = os.path.isfile(path)
        plain = regular and Path(path).suffix.lower() not in _DECOMPRESSORS
        size = os.path.getsize(path) if plain else None
        posix = PurePosixPath(Path(path).as_posix())
        return _unzip(Source(path, posix, partial(open, path, "rb"), size, regular))
    matches = [m for m in sorted(glob.glob(path, recursive=True)) if os.path.isfile(m)]
    if not matches:
        is_text = not path.isascii() and not re.search(r"[./\\]", path)
        hint = " (a str is a path; in Python, put words or text in a list of lists)" * is_text
        raise InputError(f"{path[:300]}: no such file{hint}")
    return [source for match in matches for source in _find(match)]


def _is_hidden(parts: Iterable[str]) -> bool:
    litter = ("__MACOSX", "Thumbs.db", "desktop.ini")
    return any(part.startswith(".") or part in litter for part in parts)


@contextmanager
def _open_url(url: str) -> Iterator[Any]:
    from urllib.request import urlopen

    with urlopen(quote(url, safe="%/:=&?~#+!$,;'@()*[]"), timeout=_URL_TIMEOUT_SECONDS) as response:
        yield response
        # http.client reports a download that was cut short as a normal end.
        if response.length and not response.read(1):
            raise EOFError("the download ended early")


def _unzip(source: Source) -> list[Source]:
    if source.path.suffix.lower() != ".zip":
        return [source]
    with _open_zip(source) as archive:
        members = [m for m in archive.infolist() if not m.is_dir()]
    members = [m for m in members if not _is_hidden(PurePosixPath(m.filename).parts)]
    if not members:
        raise InputError(f"{source.name}: the archive holds no files")
    return [
        Source(
            f"{source.name}/{member.filename}",
            PurePosixPath(member.filename),
            partial(_open_member, source, member.filename),
            member.file_size,
        )
        for member in sorted(members, key=lambda member: member.filename)
    ]


@contextmanager
def _open_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    with source.open() as stream, ExitStack() as stack:
        if not stream.seekable():
            copy = stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(stream, copy)
            stream = copy
        yield stack.enter_context(zipfile.ZipFile(stream))


@contextmanager
def _open_member(source: Source, name: str) -> Iterator[Any]:
    with _open_zip(source) as archive:
        try:
            member = archive.open(name)
        except RuntimeError as error:  # encrypted, or packed by an unknown method
            raise InputError(f"{source.name}/{name}: cannot be read: {error}") from error
        with member:
            yield member
