"""Runs a command, and turns a user's mistake into one line and an exit code."""

import atexit
import gc
import logging
import sys
from collections.abc import Sequence
from typing import NoReturn

from spacy_ws.cli import process, segmenting
from spacy_ws.support.errors import SpacyWsError
from spacy_ws.support.progress import logger, printable

INTERRUPTED = 130


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(printable(record.getMessage()), file=sys.stderr)


def main(arguments: Sequence[str] | None = None, name: str = "spacy-ws") -> NoReturn:
    if arguments is None:  # the process is ours, and need not look for cycles as it ends
        atexit.register(gc.freeze)
    messages, level = _Messages(), logger.level
    logger.addHandler(messages)
    logger.setLevel(logging.INFO)
    try:
        with process.whole_output(), process.ending_tidily():
            sys.exit(_run(sys.argv[1:] if arguments is None else arguments, name))
    finally:
        logger.removeHandler(messages)
        logger.setLevel(level)


def _invoke(arguments: Sequence[str], name: str) -> int:
    if list(arguments[:1]) == ["segment"] and (job := segmenting.plain_job(arguments[1:])):
        segmenting.run(job)
        return 0
    from spacy_ws.cli.app import invoke

    return invoke(arguments, name)


def _run(arguments: Sequence[str], name: str) -> int:
    try:
        try:
            return _invoke(arguments, name)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except SpacyWsError as error:
        return _fail(str(error))
    except OSError as error:
        process.drop_unwritable_output()
        if process.is_closed_pipe(error):
            return 0
        return _fail(f"{error.filename or 'output'}: {error.strerror or error}")
    except MemoryError:
        return _fail("out of memory")
    except Exception as error:
        # Usage errors come from click, or from the copy of it inside newer typer.
        if not hasattr(error, "format_message"):
            raise
        _fail(
            " ".join(error.format_message().replace("Value error,", "").split()) + " (see --help)"
        )
        return 2


def _fail(message: str) -> int:
    print(f"spacy-ws: error: {printable(message)}", file=sys.stderr)
    return 1
