"""The command as a process: full disks, closed pipes and signals."""

import errno
import os
import signal
import subprocess
import sys
import time

import pytest

from spacy_ws.cli import process

COMMAND = [sys.executable, "-m", "spacy_ws"]


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("arguments", ["segment -m th a.txt", "info th", "--version"])
def test_output_that_is_cut_short_is_an_error(write, tmp_path, arguments, unbuffered):
    resource = pytest.importorskip("resource", reason="needs a limit on the size of files")
    write("a.txt", "แมวกินปลา\n" * 9)
    with open(tmp_path / "out", "wb") as output:
        result = subprocess.run(
            [*COMMAND, *arguments.split()],
            stdout=output,
            stderr=subprocess.PIPE,
            cwd=tmp_path,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9)),
        )
    assert (result.returncode, result.stderr) == (1, b"spacy-ws: error: output: File too large\n")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without telling it")
def test_sigterm_leaves_no_temporary_file(write, tmp_path, ja):
    old, model, temporary = write("out/words.txt", "old"), tmp_path / "m.sws", tmp_path / "tmp"
    ja.save(model)
    temporary.mkdir()
    command = [*COMMAND, "segment", "-m", model, "-o", old]
    environment = os.environ | {"TMPDIR": str(temporary)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment) as running:
        while running.poll() is None and len(list(old.parent.iterdir())) == 1:
            time.sleep(0.02)
        running.terminate()
        assert running.wait(60) == 128 + signal.SIGTERM
    assert (list(old.parent.iterdir()), old.read_text()) == ([old], "old")
    assert not [path for path in temporary.rglob("*") if path.is_file()]


def test_the_command_gives_signals_back(cli):
    before = signal.getsignal(signal.SIGTERM)
    cli("--version")
    assert signal.getsignal(signal.SIGTERM) == before


def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch):
    monkeypatch.setattr(process, "_IS_WINDOWS", True)
    monkeypatch.setattr(os.path, "isfile", lambda descriptor: False)
    assert process.is_closed_pipe(OSError(errno.EINVAL, "Invalid argument"))
    assert not process.is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.txt"))
    assert not process.is_closed_pipe(OSError(errno.ENOSPC, "No space left"))
