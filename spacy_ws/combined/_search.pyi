from collections.abc import Callable, Sequence

from spacy_ws.combined.members import Member
from spacy_ws.engine.plan import Engine, TermFinder

class SharedSearch(TermFinder):
    def __init__(
        self,
        engine: Engine,
        members: Sequence[Member],
        open_search: Callable[[Member], TermFinder],
        stand_ins: Sequence[int],
        is_han_alone: Callable[[str], bool],
    ) -> None: ...
