"""Write spacy_ws/text/unicode.json, the character data that compiled code reads.

The table is committed so that a model splits text the same way under every Python.
Folds and kinds feed trained weights: changing them for assigned characters changes
what saved models do. The numbers of classes and roles are those of _characters.pyx.
"""

import json
import sys
import unicodedata
from functools import cache
from pathlib import Path

import regex

from spacy_ws.text import characters as kinds

TARGET = Path(__file__).parent.parent / "spacy_ws" / "text" / "unicode.json"
EVERY_CHARACTER = "".join(map(chr, range(sys.maxunicode + 1)))

SPACE_CLASS = 1
# A later pattern overrides an earlier one.
KINDS = [
    (kinds.LETTER, r"\p{L}"),
    (kinds.MARK, r"\p{M}"),
    (kinds.PUNCTUATION, r"\p{P}"),
    (kinds.LATIN, r"[\p{Latin}\p{Greek}\p{Cyrillic}\p{Armenian}&&\p{L}]"),
    (kinds.HAN, r"[\p{Han}〆]"),
    (kinds.HIRAGANA, r"[\p{Hiragana}&&\p{L}]"),
    (kinds.KATAKANA, r"[\p{Katakana}ー&&\p{L}]"),
    (kinds.DIGIT, r"\p{Nd}"),
    (kinds.NUMERAL, "[〇○零一二三四五六七八九十百千万萬亿億兆两兩廿]"),
]
CLUSTER_CLASSES = [
    (2, r"\p{GCB=Control}"),
    (3, r"\p{GCB=Extend}"),
    (4, r"\p{GCB=ZWJ}"),
    (5, r"\p{GCB=SpacingMark}"),
    (6, r"\p{GCB=Prepend}"),
    (7, r"\p{GCB=Regional_Indicator}"),
    (8, r"\p{Extended_Pictographic}"),
    (9, r"\p{GCB=L}"),
    (10, r"\p{GCB=V}"),
    (11, r"\p{GCB=T}"),
    (12, r"\p{GCB=LV}"),
    (13, r"\p{GCB=LVT}"),
    (14, r"\p{Variation_Selector}"),
    (15, r"[\N{SOFT HYPHEN}\N{WORD JOINER}]"),
]
CONJUNCT_ROLES = [(1, r"\p{InCB=Consonant}"), (2, r"\p{InCB=Linker}"), (3, r"\p{InCB=Extend}")]
# Not <circle> or <super>: ① and ² must not become part of a number.
FOLDED_FORMS = ("<wide>", "<narrow>", "<font>", "<noBreak>", "<small>", "<vertical>")
KANGXI_RADICALS = range(0x2F00, 0x2FE0)
RADICALS_SUPPLEMENT = range(0x2E80, 0x2F00)
# From the Unicode Character Database, as Debian's unicode-data installs it.
EQUIVALENTS = Path("/usr/share/unicode/EquivalentUnifiedIdeograph.txt")


def classify(patterns: list[tuple[int, str]], default: int) -> list[int]:
    values = [default] * len(EVERY_CHARACTER)
    for value, pattern in patterns:
        for match in regex.finditer(pattern, EVERY_CHARACTER, regex.V1):
            values[match.start()] = value
    return values


@cache
def ideograph_of_radical() -> dict[str, str]:
    rows = regex.findall(r"(?m)^(\w+)(?:\.\.(\w+))? *; *(\w+)", EQUIVALENTS.read_text("utf-8"))
    return {
        chr(code): chr(int(ideograph, 16))
        for first, last, ideograph in rows
        for code in range(int(first, 16), int(last or first, 16) + 1)
        if code in RADICALS_SUPPLEMENT
    }


def fold(character: str) -> str:
    if character in ideograph_of_radical():
        return ideograph_of_radical()[character]
    decomposition = unicodedata.decomposition(character)
    if decomposition.startswith(("<wide>", "<narrow>")):
        return chr(int(decomposition.split()[1], 16))
    compatible = decomposition.startswith(FOLDED_FORMS) or ord(character) in KANGXI_RADICALS
    folded = unicodedata.normalize("NFKC" if compatible else "NFC", character)
    return folded if len(folded) == 1 else character


def property_runs() -> list[list[int]]:
    """Rows of (first code point, distance to its fold, kind | class << 4 | role << 8)."""
    kind_of = classify(KINDS, kinds.SYMBOL)
    classes = classify(CLUSTER_CLASSES, 0)
    roles = classify(CONJUNCT_ROLES, 0)
    runs: list[list[int]] = []
    for code, character in enumerate(EVERY_CHARACTER):
        folded = ord(fold(character))
        if character.isspace():
            bits = kinds.SPACE | SPACE_CLASS << 4
        else:
            bits = kind_of[folded] | classes[code] << 4 | roles[code] << 8
        if not runs or runs[-1][1:] != [folded - code, bits]:
            runs.append([code, folded - code, bits])
    return runs


def compositions() -> list[list[int]]:
    """Rows of (base, mark, the character that they compose to)."""
    rows = []
    for character in EVERY_CHARACTER:
        parts = unicodedata.decomposition(character).split()
        is_pair = len(parts) == 2 and not parts[0].startswith("<")
        if is_pair and unicodedata.is_normalized("NFC", character):
            rows.append([int(parts[0], 16), int(parts[1], 16), ord(character)])
    return sorted(rows)


if __name__ == "__main__":
    table = {"runs": property_runs(), "compositions": compositions()}
    TARGET.write_text(json.dumps(table, separators=(",", ":")) + "\n", encoding="ascii")
