"""Joins the commands, and turns a user's mistake into one line and an exit code."""

import logging
import sys
from collections.abc import Sequence
from typing import Annotated, NoReturn

import typer

import spacy_ws
from spacy_ws.cli import (
    config,
    discover,
    evaluate,
    explain,
    ground,
    info,
    keywords,
    learn,
    process,
    segment,
    suggest,
    train,
    vocabulary,
)
from spacy_ws.support.errors import SpacyWsError
from spacy_ws.support.progress import logger, printable

INTERRUPTED = 130

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
app.command()(segment.segment)
app.command()(keywords.keywords)
app.command()(learn.learn)
app.command()(learn.teach)
app.add_typer(train.app, name="train")
app.command()(evaluate.evaluate)
app.command()(info.info)
app.command()(config.config)
app.command()(discover.discover)
app.command()(explain.explain)
app.command()(suggest.suggest)
app.command()(ground.ground)
app.command()(vocabulary.vocabulary)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Word segmentation for Chinese, Japanese and other unspaced text."""
    if version or context.invoked_subcommand is None:
        print(f"spacy-ws {spacy_ws.__version__}" if version else context.get_help())
        raise typer.Exit


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(printable(record.getMessage()), file=sys.stderr)


def main(arguments: Sequence[str] | None = None, name: str = "spacy-ws") -> NoReturn:
    messages, level = _Messages(), logger.level
    logger.addHandler(messages)
    logger.setLevel(logging.INFO)
    try:
        with process.whole_output(), process.ending_tidily():
            sys.exit(_run(sys.argv[1:] if arguments is None else arguments, name))
    finally:
        logger.removeHandler(messages)
        logger.setLevel(level)


def _run(arguments: Sequence[str], name: str) -> int:
    command = typer.main.get_command(app)
    try:
        try:
            with command.make_context(name, list(arguments)) as context:
                command.invoke(context)
        finally:
            sys.stdout.flush()
    except typer.Exit as done:
        return done.exit_code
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
    return 0


def _fail(message: str) -> int:
    print(f"spacy-ws: error: {printable(message)}", file=sys.stderr)
    return 1
