from spacy_ws.engine.plan import Labeller
from spacy_ws.stages.kana._sounds import Sounds

LONGEST_LATIN: int
SHORT_ACRONYM: int
LONGEST_ACRONYM: int

class Latin(Labeller):
    def __init__(self, sounds: Sounds) -> None: ...
