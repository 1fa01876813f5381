from collections.abc import Mapping
from typing import Any

class UserWords:
    def __init__(self, tables: Mapping[str, Any]) -> None: ...
