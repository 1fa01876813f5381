from collections.abc import Iterable
from typing import Any

from spacy_ws.engine.plan import Engine

class Terms:
    def __init__(self, engine: Engine) -> None: ...
    def terms(self, text: str, pos: Iterable[str] | None, offsets: bool) -> list[Any]: ...
