"""Progress: a live bar on a terminal, and INFO records of the `spacy_ws` logger elsewhere."""

import logging
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

logger = logging.getLogger("spacy_ws")
# Controls, line separators, overrides of writing direction, and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_is_showing = ContextVar("is_showing", default=False)


def printable(text: str) -> str:
    """`text` with control characters escaped, so that it cannot drive a terminal."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


@contextmanager
def progress(description: str, total: float | None = None) -> Iterator[Callable[[float], None]]:
    """Announce a piece of long work, and yield a function that counts steps of it.

    Work inside other such work is silent.
    """
    if _is_showing.get():
        yield lambda steps: None
        return
    token = _is_showing.set(True)
    try:
        if sys.stderr is not None and sys.stderr.isatty():
            with _bar(description, total) as advance:
                yield advance
        else:
            logger.info(description)
            yield lambda steps: None
    finally:
        _is_showing.reset(token)


@contextmanager
def _bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    with Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        redirect_stdout=False,
    ) as bars:
        task = bars.add_task(printable(description), total=total)
        yield lambda steps: bars.advance(task, steps)
        bars.update(task, total=1, completed=1)
