from typing import Any

STARTS: int
FOREIGN: int
COMMON: int
BARRED: int
KNOWN: int
LONGEST_SHORT: int

class NameFinder:
    def __init__(self, section: Any) -> None: ...

class Recorder(NameFinder):
    def take_runs(self) -> tuple[bytearray, bytearray]: ...
