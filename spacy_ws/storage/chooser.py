"""The chooser that stages share. Their trainers fit its weights with training/choices.py."""

from spacy_ws.storage._chooser import Chooser

__all__ = ["Chooser"]
