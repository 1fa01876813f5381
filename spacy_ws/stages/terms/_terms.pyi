from collections.abc import Iterable
from typing import Any

from spacy_ws.engine.plan import Engine
from spacy_ws.stages.tagger.section import TaggerSection

class Terms:
    def __init__(
        self, engine: Engine, tagger: TaggerSection | None, has_user_labels: bool
    ) -> None: ...
    def terms(self, text: str, pos: Iterable[str] | None, offsets: bool) -> list[Any]: ...
