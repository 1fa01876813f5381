NOTHING: int
IDENTITY: int
PROFILE: int
SHAPE: int
FIRST: int
LAST: int
FIRST_TWO: int
LAST_TWO: int
EVIDENCE: int
TAG: int
POS: int
POS_FIELD: int
TAG_FIELD: int
LEMMA_FIELD: int
NORM_FIELD: int
READING_FIELD: int

class Spelling:
    def __init__(self, standard_of: dict[int, int]) -> None: ...

class Labeller: ...
