from collections.abc import Sequence

from spacy_ws.engine.plan import Labeller, Spelling
from spacy_ws.stages.lexicon._lexicon import Lexicon

class UserLabels(Labeller):
    def __init__(
        self, lexicon: Lexicon, spelling: Spelling | None, rows: Sequence[tuple[int, int, int]]
    ) -> None: ...
