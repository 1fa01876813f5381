NO_SCRIPT: int
HAN_SCRIPT: int
KANA_SCRIPT: int
THAI_SCRIPT: int
LAO_SCRIPT: int
TIBETAN_SCRIPT: int
BURMESE_SCRIPT: int
KHMER_SCRIPT: int
OTHER_SCRIPT: int
SCRIPT_COUNT: int
ALL_SCRIPTS: int
RESPELLED_SCRIPTS: int

def count_scripts(text: str) -> list[int]: ...
