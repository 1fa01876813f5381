"""Write spacy_ws/files/common_characters.json: python scripts/make_common_characters.py DATA

For each language, the characters in order of how often they occur in the data folder's raw text.
"""

import json
import lzma
import sys
from collections import Counter
from pathlib import Path

TARGET = Path(__file__).parent.parent / "spacy_ws" / "io" / "common_characters.json"
SIZE = 3000
TEXTS = {
    "ja": ("ja", "cp932", "wikipedia-jaquad news chat-hotels"),
    "zh-Hans": ("zh", "gb2312", "voice-cn wikipedia-cmrc chat-topics everyday reviews recipes"),
    "zh-Hant": ("zh", "big5", "wikipedia-drcd everyday-tw voice-tw"),
}


def commonest(data: Path, folder: str, encoding: str, names: str) -> str:
    counts: Counter[str] = Counter()
    for name in names.split():
        counts.update(lzma.decompress((data / folder / f"raw/{name}.txt.xz").read_bytes()).decode())
    ranked = (
        c for c, _ in counts.most_common() if not c.isascii() and c.encode(encoding, "ignore")
    )
    return "".join(ranked)[:SIZE]


if __name__ == "__main__":
    table = {language: commonest(Path(sys.argv[1]), *texts) for language, texts in TEXTS.items()}
    TARGET.write_text(json.dumps(table, ensure_ascii=False, indent=0) + "\n", encoding="utf-8")
