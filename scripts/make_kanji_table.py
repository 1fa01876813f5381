"""Write spacy_ws/outputs/terms/kanji.json, with today's Japanese form of each old kanji.

Needs `pip install opencc`, whose dictionaries (Apache-2.0) the pairs come from.
"""

import json
from pathlib import Path

from opencc import OpenCC

from spacy_ws.text.languages import HAN, pattern_of

TARGET = Path(__file__).parent.parent / "spacy_ws" / "stages" / "terms" / "kanji.json"

if __name__ == "__main__":
    convert = OpenCC("t2jp").convert
    characters = pattern_of(HAN).findall("".join(map(chr, range(0x40000))))
    pairs = {old: new for old in characters if (new := convert(old)) != old and len(new) == 1}
    table = {
        "source": "The character dictionaries of OpenCC, by Carbo Kuo and contributors; Apache-2.0",
        "old": "".join(pairs),
        "new": "".join(pairs.values()),
    }
    TARGET.write_text(json.dumps(table, ensure_ascii=False, indent=0) + "\n", encoding="utf-8")
