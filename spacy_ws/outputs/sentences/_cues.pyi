ABBREVIATION: int
ENDING: int
CONNECTIVE: int
SAYING: int
QUOTATIVE: int
PARTICLE: int
LAUGH: int
OPENER: int

class Cues:
    def __init__(self, before: dict[str, int], after: dict[str, int]) -> None: ...
