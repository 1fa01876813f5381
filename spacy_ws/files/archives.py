"""Reads the members of a zip or tar archive, which is opened or downloaded once for them all."""

import os
import shutil
import tarfile
import tempfile
import weakref
import zipfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Any, NamedTuple, Protocol

from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

FAILURES = (zipfile.BadZipFile, tarfile.TarError)


class Packed(Protocol):
    """The archive's own file, as a `Source` gives it."""

    @property
    def name(self) -> str: ...

    @property
    def size(self) -> int | None: ...

    def open(self) -> AbstractContextManager[Any]: ...


class Member(NamedTuple):
    name: str
    repeat: int  # how many before it have that name
    size: int


class Archive:
    """`path` is that of a local file, which may change between passes."""

    def __init__(self, source: Packed, is_zip: bool, path: str | None = None) -> None:
        self._source, self._is_zip, self._path = source, is_zip, path
        self._state: Any = None
        self._stack = ExitStack()
        weakref.finalize(self, self._stack.close)

    def __reduce__(self) -> tuple[Any, ...]:
        return Archive, (self._source, self._is_zip, self._path)

    def members(self) -> list[Member]:
        self._open()
        return list(self._members.values())

    @contextmanager
    def open_member(self, name: str, repeat: int = 0, is_last: bool = True) -> Iterator[Any]:
        self._open()
        if (name, repeat) not in self._members:
            raise InputError(f"{self._source.name}: no longer holds {name}")
        try:
            info = self._infos[name, repeat]
            member = self._reader.open(info) if self._is_zip else self._reader.extractfile(info)
        except (RuntimeError, KeyError, ValueError) as error:  # encrypted, oddly packed or damaged
            raise InputError(f"{self._source.name}/{name}: cannot be read: {error}") from error
        with member:
            yield member
        if is_last:
            self.release()

    def release(self) -> None:
        """Close a local file, as a folder may hold more archives than a process can keep open."""
        if self._path:
            self._stack.close()
            self._state = None

    def _open(self) -> None:
        # A forked worker would share our place in the file.
        stat = os.stat(self._path) if self._path else None
        state = os.getpid(), stat and (stat.st_ino, stat.st_size, stat.st_mtime_ns)
        if state == self._state:
            return
        self._stack.close()
        self._state = None
        try:
            self._reader: Any = self._stack.enter_context(self._new_reader())
        except (NotImplementedError, UnicodeDecodeError) as error:
            raise InputError(f"{self._source.name}: cannot be read: {error}") from error
        self._members: dict[tuple[str, int], Member] = {}
        self._infos: dict[tuple[str, int], Any] = {}
        repeats: dict[str, int] = {}
        for name, size, info in self._files():
            repeats[name] = repeats.get(name, -1) + 1
            self._members[name, repeats[name]] = Member(name, repeats[name], size)
            self._infos[name, repeats[name]] = info
        self._state = state

    def _new_reader(self) -> Any:
        if self._path and self._source.size is not None:
            stream: Any = self._stack.enter_context(open(self._path, "rb"))  # noqa: SIM115
        else:  # a download, a pipe or compressed data, in which seeking is impossible or slow
            stream = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            with self._source.open() as original:
                shutil.copyfileobj(original, stream)
            stream.seek(0)
        return zipfile.ZipFile(stream) if self._is_zip else tarfile.open(fileobj=stream)

    def _files(self) -> Iterator[tuple[str, int, Any]]:
        if self._is_zip:
            if "" in self._reader.namelist():
                raise InputError(f"{self._source.name}: is damaged, as a member has no name")
            yield from (
                (m.filename, m.file_size, m) for m in self._reader.infolist() if not m.is_dir()
            )
            return
        for member in self._reader:
            if member.isfile() or member.islnk():
                yield member.name, member.size, member
            elif not member.isdir():
                logger.warning(
                    "%s/%s: skipped, as it is a link or a device", self._source.name, member.name
                )
