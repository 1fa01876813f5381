from typing import Any

HAS_NEXT: int
IS_STEM: int
IS_TIED: int
OVERRULES: int
SOURCE_SHIFT: int
KANA_BASE: int
ENDS_SOUND: int
MOST_ITEMS: int
PADDING: int
TAUGHT: int

class Sounds:
    def __init__(self, section: Any, lexicon: Any) -> None: ...
    def listed(self, key: str) -> list[str]: ...

def phrase_marks(phrase: str) -> list[int]: ...
def reading_mark(word: str, reading: str) -> int: ...
