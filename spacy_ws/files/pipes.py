"""Lets a pipe be read many times, by keeping what has come out of it in a temporary file."""

import io
import os
import tempfile
import threading
import uuid
from contextlib import ExitStack
from functools import partial
from typing import Any

from spacy_ws.files.sources import Source
from spacy_ws.support.errors import InputError


class _Recording:
    def __init__(self, source: Source) -> None:
        self._source, self._process = source, os.getpid()
        self._stack, self._lock = ExitStack(), threading.Lock()
        self._copy = tempfile.TemporaryFile()  # noqa: SIM115
        self._pipe: Any = None
        self._has_ended = False

    def read(self, offset: int, size: int) -> bytes:
        if os.getpid() != self._process:
            raise InputError(f"{self._source.name}: a pipe cannot be shared between processes")
        with self._lock:
            self._copy.seek(offset)
            data = self._copy.read(size)
            if data or self._has_ended:
                return data
            self._pipe = self._pipe or self._stack.enter_context(self._source.opener())
            data = self._pipe.read1(size)
            self._copy.write(data)
            if not data:
                self._has_ended = True
                self._stack.close()
            return data


class _Replay(io.RawIOBase):
    def __init__(self, recording: _Recording) -> None:
        self._recording, self._offset = recording, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._recording.read(self._offset, len(buffer))
        buffer[: len(data)] = data
        self._offset += len(data)
        return len(data)


# `datasets` copies and pickles what it is given, so a source holds only the key to its recording.
_RECORDINGS: dict[str, _Recording] = {}


def replayable(source: Source) -> Source:
    if source.repeatable:
        return source
    key = uuid.uuid4().hex
    _RECORDINGS[key] = _Recording(source)
    return source._replace(opener=partial(_open, key, source.name), repeatable=True)


def _open(key: str, name: str) -> Any:
    if key not in _RECORDINGS:
        raise InputError(f"{name}: a pipe cannot be shared between processes")
    return io.BufferedReader(_Replay(_RECORDINGS[key]))
