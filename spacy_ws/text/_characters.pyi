SPACE: int
HAN: int
HIRAGANA: int
KATAKANA: int
LATIN: int
DIGIT: int
LETTER: int
MARK: int
PUNCTUATION: int
SYMBOL: int
NUMERAL: int
KIND_COUNT: int
FREE: int
CUT: int
JOIN: int
CLUSTER: int
PAD: int
SCORE_SCALE: int

def fold(text: str) -> str: ...
