"""Adds `python -m spacy ws`. spaCy imports this through an entry point."""

import typer
from spacy.cli import app

from spacy_ws.cli import main


@app.command(
    "ws",
    add_help_option=False,
    context_settings={"allow_extra_args": True, "ignore_unknown_options": True},
)
def ws(context: typer.Context) -> None:
    """Word segmentation with spacy-ws."""
    main(context.args, "python -m spacy ws")
