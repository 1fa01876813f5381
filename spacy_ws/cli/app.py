"""Joins the commands."""

from collections.abc import Sequence
from typing import Annotated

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
    segment,
    suggest,
    train,
    vocabulary,
)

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


def invoke(arguments: Sequence[str], name: str) -> int:
    command = typer.main.get_command(app)
    try:
        with command.make_context(name, list(arguments)) as context:
            command.invoke(context)
    except typer.Exit as done:
        return done.exit_code
    return 0
