from collections.abc import Callable
from typing import Any

from spacy_ws.engine.plan import Engine
from spacy_ws.outputs.keywords._roles import Roles

class Content:
    def __init__(self, engine: Engine, open_roles: Callable[[Engine], Roles]) -> None: ...
    def terms(self, text: str, pos: int | None, offsets: bool) -> list[Any]: ...
