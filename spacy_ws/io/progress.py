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
_inside_stage = ContextVar("inside_stage", default=False)


def printable(text: str) -> str:
    """`text` with control characters escaped, so that it cannot drive a terminal."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


@contextmanager
def stage(description: str, total: float | None = None) -> Iterator[Callable[[float], None]]:
    """Announce a piece of long work, and yield a function that counts steps of it.

    Stages inside another stage are silent.
    """
    if _inside_stage.get():
        yield lambda steps: None
        return
    token = _inside_stage.set(True)
    try:
        if sys.stderr is not None and sys.stderr.isatty():
            with _bar(description, total) as advance:
                yield advance
        else:
            logger.info(description)
            yield lambda steps: None
    finally:
        _inside_stage.reset(token)


@contextmanager
def _bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        redirect_stdout=False,
    ) as bars:
        task = bars.add_task(printable(description), total=total)
        yield lambda steps: bars.advance(task, steps)
        bars.update(task, total=1, completed=1)
