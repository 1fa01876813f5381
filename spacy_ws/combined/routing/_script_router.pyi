from collections.abc import Callable, Sequence

from spacy_ws.engine.plan import Engine, Router, Stage
from spacy_ws.text.han import Evidence

class ScriptRouter(Router):
    def __init__(
        self,
        openers: Sequence[Callable[[], Engine]],
        scripts: Sequence[int],
        evidence: Evidence | None,
        keepers: Sequence[Stage],
    ) -> None: ...
