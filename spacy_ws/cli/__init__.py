"""The `spacy-ws` command."""

from spacy_ws.cli.app import main

__all__ = ["main"]
