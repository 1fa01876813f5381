from collections.abc import Sequence

from spacy_ws.storage.prints import Prints

NO_ROLE: int
THING: int
NAME: int
ACTION: int
LONE: int
PIECE: int
STEPS_IN_A_NAT: int

def general_digest(digest: int, language: str) -> int: ...

class Roles:
    def __init__(
        self,
        of_tags: Sequence[int],
        of_pos: Sequence[int],
        stops: set[int],
        general: Prints,
        language: str,
    ) -> None: ...
