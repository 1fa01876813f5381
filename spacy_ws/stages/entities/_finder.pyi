from collections.abc import Sequence

from spacy_ws.stages.entities.section import EntitiesSection, UserKindsSection

class Finder:
    def __init__(
        self,
        section: EntitiesSection | None,
        user_kinds: UserKindsSection | None,
        tag_names: Sequence[str | None],
    ) -> None: ...

class Recorder(Finder):
    def take_words(self) -> tuple[bytearray, bytearray]: ...
