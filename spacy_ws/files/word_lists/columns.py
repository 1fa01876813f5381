"""Reads rows of a table as spreadsheets save it, and finds its columns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

from spacy_ws.files.header import HEADER_REACH, find_header
from spacy_ws.files.recognition.sample import share
from spacy_ws.files.rows import split_records

Row = tuple[int, list[str]]  # line number, cells

_HEADINGS = {
    "word": "word words term terms token tokens surface form entry entries keyword keywords "
    "phrase vocabulary 単語 用語 語 語句 語彙 見出し 見出し語 表層形 表記 キーワード "
    "词 词语 单词 词条 词汇 术语 关键词 詞 詞語 單詞 詞條 詞彙 術語 關鍵詞",
    "count": "count counts freq frequency probability 頻度 回数 出現回数 词频 频率 频次 次数 詞頻",
    "tag": "tag tags pos category 品詞 词性 詞性",
}
# One of these alone does not make a row a header, as it could be an entry.
_FURTHER_ROLE_OF = {
    **dict.fromkeys("lemma lemmas 原形 基本形 語彙素".split(), "lemma"),
    **dict.fromkeys("norm norms 正規化形 正規化表記".split(), "norm"),
    **dict.fromkeys(
        "reading readings yomi kana furigana pinyin 読み よみ ヨミ 読み方 よみかた 読み仮名 "
        "読みがな よみがな ヨミガナ ふりがな フリガナ 振り仮名 かな カナ "
        "拼音 读音 讀音 注音 jyutping 粵拼 粤拼".split(),
        "reading",
    ),
}
_ROLE_OF = {heading: role for role, names in _HEADINGS.items() for heading in names.split()}
_NUMBER = re.compile(r"\+?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d{1,3})?")
_NAME = re.compile(r"(?!(nan|inf|n/a|na|null|none)$)[^\d#-]\D*", re.IGNORECASE)
_TAG = re.compile(
    r"[a-z]{1,4}|[A-Z][A-Za-z$]{0,4}|[^ -~]*([詞词]|記号|接[頭尾]辞|[人地]名|短縮よみ|顔文字).*"
)
# Pinyin or Jyutping with its tones. A syllable starts with at most two consonants.
SYLLABLE = (
    r"[^\W\daeiou_\u0250-\U0010ffff]{0,2}(?:[aeiouv\u00e0-\u01dc]:?){1,3}(?:ng|[mnptkr])?|ng|m"
)
_TONED = re.compile(
    rf"(?:(?:{SYLLABLE})[1-6])+|[a-z]*[āáǎàēéěèīíǐìōóǒòūúǔùǖǘǚǜ][a-z\u00e0-\u01dc]*"
)
_ID = re.compile(r"([A-Za-z]{1,8}[-_]?)(\d+)")
MISSING = re.compile("-|na|n/a|nan|null|none|#n/a", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}([, '\u00a0\u202f]\d{3})+(\.\d+)?")


def parse_number(cell: str) -> float | None:
    if _NUMBER.fullmatch(cell):
        return float(cell)
    return float(re.sub(r"[^\d.]", "", cell)) if _GROUPED.fullmatch(cell) else None


def heading_role(cell: str) -> str | None:
    return _ROLE_OF.get(cell.strip().lower())


def column_role(cell: str) -> str | None:
    """That of a cell which is known to be a heading."""
    bare = re.sub(r"(?<=\S) ?[(（].*[)）]$", "", cell)  # as in 読み（かな）
    return heading_role(bare) or _FURTHER_ROLE_OF.get(bare.lower())


def looks_like_tag(cell: str) -> bool:
    return bool(_TAG.fullmatch(cell))


def is_romanised(cell: str) -> bool:
    """Syllables of pinyin may lack a tone, but not all of them."""
    parts = re.split("[ ',;/]+", cell.strip().lower())
    toned = [part for part in parts if _TONED.fullmatch(part)]
    return bool(toned) and all(part in toned or re.fullmatch(SYLLABLE, part) for part in parts)


def split_rows(lines: Sequence[str], delimiter: str, name: str) -> Iterator[Row]:
    """Spaces around a word or a label are never meant."""

    def trimmed(line: str) -> str:
        if delimiter != "\t":
            return line.strip() + "\n"
        return ("\t".join(map(str.strip, line.split("\t"))) if '"' in line else line) + "\n"

    for number, text, cells, _ in split_records(map(trimmed, lines), delimiter, 1, name, True):
        if text.startswith('""\t') and delimiter == "\t":  # a word, as no row starts empty
            cells[0] = '""'
        yield number, [cell.strip() for cell in cells]


def named_columns(rows: Sequence[Row]) -> tuple[int, dict[str, int]] | None:
    """As `find_columns`, if a header names them. A title or a note may stand above it."""
    top: list[list[str]] = []
    place_of = {}  # in `rows`, which lack the blank lines that set a title apart
    for place, (number, cells) in enumerate(rows[:HEADER_REACH]):
        if place and number > rows[place - 1][0] + 1:
            top.append([])
        place_of[len(top)] = place
        top.append(cells)
    header = find_header(top, lambda at: _columns_named_at(place_of[at], rows))
    if header is None:
        return None
    return place_of[header] + 1, _columns_named_at(place_of[header], rows)


def _columns_named_at(place: int, rows: Sequence[Row]) -> dict[str, int]:
    """There are none if that row could as well be an entry."""
    cells, below = rows[place][1], rows[place + 1 : place + 201]
    roles = list(map(column_role, cells))
    if not any(roles) or any(parse_number(cell) is not None for cell in cells):
        return {}
    readings = roles.index("reading") if "reading" in roles else 0
    if readings and "word" not in roles and _heads_readings(readings, [rows[place], *below]):
        roles[_first_of_words(roles[:readings], below)] = "word"
    columns = {role: roles.index(role) for role in roles if role}
    if {"tag", "pos"} <= set(headings := [cell.lower() for cell in cells]):
        columns |= {role: headings.index(role) for role in ("tag", "pos")}
    if "word" not in columns:
        return {}
    # 単語 beside 品詞 or 読み is a heading. Alone, it may be an entry, or a title over the header.
    is_at_top = place == 0 or (place == 1 and sum(map(bool, rows[0][1])) < sum(map(bool, cells)))
    if len(columns) == 1 and (not is_at_top or _looks_tagged(cells, below)):
        return {}
    is_title = len(columns) == 1 and below and len(_columns_named_at(place + 1, rows)) > 1
    return {} if is_title else columns


def _first_of_words(roles: list[str | None], rows: Sequence[Row]) -> int:
    """The first column that has no role, and holds more than numbers, codes and categories."""
    free = [place for place, role in enumerate(roles) if not role] or [0]
    body = [cells for _, cells in rows]
    wide = [place for place in free if not "".join(_cells(place, body)).isascii()]
    return _words_first(wide, body)[0] if wide else free[-1]


def _heads_readings(place: int, rows: Sequence[Row]) -> bool:
    """As 読み does beside 商品名. But かな and よみ are also the readings of 仮名 and 読み."""
    heading, *below = ("".join(cells[place : place + 1]) for _, cells in rows[:200])
    below = list(filter(None, below))
    are_readings = heading not in below and 2 * len(set(below)) > len(below)
    return are_readings and heading not in ("かな", "カナ", "よみ", "ヨミ")


def find_columns(rows: Sequence[Row]) -> tuple[int, dict[str, int]]:
    """How many rows come before the data, and the column of each role that is present."""
    if named := named_columns(rows):
        return named
    wide = (cells for _, cells in rows[200:] if any(cells[1:]))
    late = [] if any(any(cells[1:]) for _, cells in rows[:200]) else list(islice(wide, 200))
    body = [cells for _, cells in rows[1:200]] + late or [cells for _, cells in rows]
    filled_columns = [k for k in range(max(map(len, body))) if any(any(c[k : k + 1]) for c in body)]
    numeric = [k for k in filled_columns if _is_numeric(k, body)]
    textual = [k for k in filled_columns if k not in numeric] or filled_columns
    if len(textual) > 1 and _holds_ids(textual[0], rows):
        textual = textual[1:]
    textual = _words_first(textual, body)
    columns = {"word": textual[0]}
    if counts := [k for k in numeric if k > textual[0]]:
        columns["count"] = counts[0]
    if len(textual) > 1:
        columns["tag"] = textual[1]
    first = rows[0][1]
    headings = [cell for k, cell in enumerate(first) if k in counts and _NAME.fullmatch(cell)]
    repeats = any(first[k : k + 1] == cells[k : k + 1] for k in textual for cells in body)
    are_words_wide = share(_cells(textual[0], body), str.isascii) < 0.1 and len(rows) > 2
    are_names = (
        len(first) > 1
        and are_words_wide
        and all(_is_latin_heading(cell, _cells(k, body)) for k, cell in enumerate(first))
    )
    return int(bool(headings or are_names) and not repeats), columns


def _cells(column: int, rows: Iterable[list[str]]) -> list[str]:
    return [cells[column] for cells in rows if any(cells[column : column + 1])]


def _is_latin_heading(cell: str, below: list[str]) -> bool:
    is_label = looks_like_tag(cell) and cell.lower() not in ("id", "no", "name", "type", "char")
    is_label = is_label and share(below, str.isascii) > 0.5
    return bool(re.fullmatch(r"[A-Za-z][A-Za-z _.-]*", cell)) and not is_label


def _words_first(textual: list[int], rows: list[list[str]]) -> list[int]:
    """The words are in the first column, unless that has categories or readings, and a later
    one has words. Words repeat too, beside their several readings, tags or definitions."""
    for at, column in enumerate(textual):
        cells = _cells(column, rows)
        is_varied = len(set(cells)) > 0.67 * len(cells)
        if share(cells, is_romanised) > 0.8 or not is_varied:
            continue
        is_other = (
            share(cells, looks_like_tag) > 0.5
            or share(cells, r"[ -~ぁ-ゟー]+|.*[。，；].*|.{30,}") > 0.8
        )
        if at == 0 or not is_other:
            return [column, *textual[:at], *textual[at + 1 :]]
    return textual


def _looks_tagged(cells: list[str], others: Sequence[Row]) -> bool:
    if len(cells) < 2 or not cells[1]:
        return False
    return is_romanised(cells[1]) or any(c[1:2] == cells[1:2] for _, c in others[:200])


def _holds_ids(column: int, rows: Sequence[Row]) -> bool:
    """As A01, A02 and so on."""
    ids = [_ID.fullmatch("".join(cells[column : column + 1])) for _, cells in rows[:200]]
    prefixes, numbers = [one[1] for one in ids if one], [int(one[2][:9]) for one in ids if one]
    is_counting = all(b == a + 1 for a, b in pairwise(numbers))
    return len(numbers) == len(ids) > 1 and len(set(prefixes)) == 1 and is_counting


def _is_numeric(column: int, rows: list[list[str]]) -> bool:
    cells = [row[column] for row in rows if any(row[column : column + 1])]
    cells = [cell for cell in cells if not MISSING.fullmatch(cell)] or cells
    return 2 * sum(bool(re.fullmatch(r"[-+]?\d[\d.,' eE+-]*[%a-z]?", c)) for c in cells) >= len(
        cells
    )
