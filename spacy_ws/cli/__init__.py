"""The `spacy-ws` command."""

from spacy_ws.cli.running import main

__all__ = ["main"]
