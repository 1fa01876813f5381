from collections.abc import Callable, Sequence

from spacy_ws.combined.routing._evidence import Evidence
from spacy_ws.engine.plan import Engine, Router, Stage

class ScriptRouter(Router):
    def __init__(
        self,
        openers: Sequence[Callable[[], Engine]],
        scripts: Sequence[int],
        evidence: Evidence | None,
        keepers: Sequence[Stage],
    ) -> None: ...
