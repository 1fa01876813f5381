from collections.abc import Sequence

from spacy_ws.engine._words import Labeller

class Stage:
    def knows(self, key: str) -> bool: ...

class Rules(Stage): ...

class ForeignRuns(Stage):
    def __init__(self, known_scripts: int) -> None: ...

class Reviewer(Stage): ...
class Links(Reviewer): ...

class Kernel(Stage):
    tag_names: tuple[str, ...]

class KernelTags(Labeller):
    def __init__(self, pos_of_tag: Sequence[int]) -> None: ...
