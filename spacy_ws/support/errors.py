"""Errors that a user can act on. Each message is one line and names the cause."""


class SpacyWsError(ValueError):
    """Base of every error that spacy-ws raises for bad input."""


class ModelError(SpacyWsError):
    """A model is unknown, damaged, foreign or too new."""


class InputError(SpacyWsError):
    """A text, corpus, word list or option cannot be used."""
