"""Where the bundled models are."""

import os
from functools import cache

MODEL_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "models")


@cache
def bundled_table(name: str) -> memoryview:
    """A file of signed bytes."""
    with open(os.path.join(MODEL_FOLDER, name), "rb") as file:
        return memoryview(file.read()).cast("b")
