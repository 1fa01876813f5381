"""Reads rows of a table as spreadsheets save it, and finds its columns."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from spacy_ws.support.errors import InputError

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
        "拼音 读音 讀音 注音".split(),
        "reading",
    ),
}
_ROLE_OF = {heading: role for role, names in _HEADINGS.items() for heading in names.split()}
_HEADER_REACH = 10  # rows from the top
_NUMBER = re.compile(r"\+?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d{1,3})?")
_NAME = re.compile(r"(?!(nan|inf|n/a|na|null|none)$)[^\d#-]\D*", re.IGNORECASE)
_TAG = re.compile(
    r"[a-z]{1,4}|[A-Z][A-Za-z$]{0,4}|[^ -~]*([詞词]|記号|接[頭尾]辞|[人地]名|短縮よみ|顔文字).*"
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


def split_rows(lines: Sequence[str], delimiter: str, name: str) -> Iterator[Row]:
    if delimiter == "\t":
        # Word lists hold bare quotation marks, which a CSV parser would take for quoting.
        for number, line in enumerate(lines, 1):
            yield number, [_unquote(cell.strip()) for cell in line.split("\t")]
        return
    reader = csv.reader(
        (line.strip() + "\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    start = 1
    try:
        for cells in reader:
            yield start, [cell.strip() for cell in cells]
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {start}: not valid CSV: {error}") from None


def _unquote(cell: str) -> str:
    if len(cell) > 2 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', ""):
        return cell[1:-1].replace('""', '"')
    return cell


def named_columns(rows: Sequence[Row]) -> tuple[int, dict[str, int]] | None:
    """As `find_columns`, if a header names them. A title or a note may stand above it."""
    for index, (_, cells) in enumerate(rows[:_HEADER_REACH]):
        if any(parse_number(cell) is not None for cell in cells):
            continue
        roles = list(map(column_role, cells))
        place = roles.index("reading") if "reading" in roles else 0
        if place and "word" not in roles and _heads_readings(place, rows[index:]):
            roles[_first_of_words(roles[:place], rows[index + 1 :])] = "word"
        # 単語 beside 名詞 is an entry; beside 品詞 or 読み it is a heading.
        has_two = len(set(roles) - {None}) > 1
        is_sure = has_two or not _looks_tagged(cells, rows[index + 1 :])
        if not has_two and any(_has_two_roles(below) for _, below in rows[index + 1 :][:1]):
            continue  # a title such as 用語
        if "word" in roles and is_sure and _are_titles(rows[:index], cells, has_two):
            columns = {role: roles.index(role) for role in roles if role}
            if {"tag", "pos"} <= set(headings := [cell.lower() for cell in cells]):
                columns |= {role: headings.index(role) for role in ("tag", "pos")}
            return index + 1, columns
    return None


def _has_two_roles(cells: list[str]) -> bool:
    roles = set(map(column_role, cells))
    return "word" in roles and len(roles - {None}) > 1


def _first_of_words(roles: list[str | None], rows: Sequence[Row]) -> int:
    """The first column that has no role, and holds more than numbers and codes."""
    free = [place for place, role in enumerate(roles) if not role] or [0]
    columns = {k: "".join("".join(cells[k : k + 1]) for _, cells in rows[:200]) for k in free}
    return next((place for place in free if not columns[place].isascii()), free[-1])


def _heads_readings(place: int, rows: Sequence[Row]) -> bool:
    """As 読み does beside 商品名. But かな and よみ are also the readings of 仮名 and 読み."""
    heading, *below = ("".join(cells[place : place + 1]) for _, cells in rows[:200])
    below = list(filter(None, below))
    are_readings = heading not in below and 2 * len(set(below)) > len(below)
    return are_readings and heading not in ("かな", "カナ", "よみ", "ヨミ")


def _are_titles(above: Sequence[Row], header: list[str], is_sure: bool) -> bool:
    """A title is narrower than the header. Over a sure one, a note need not be."""
    width = sum(map(bool, header))
    widths = [sum(map(bool, cells)) for _, cells in above]
    if not is_sure:
        return len(above) < 2 and all(filled < width for filled in widths)
    return all(
        filled < width or re.search(r"\d{4}|[:：]", "".join(cells))
        for filled, (_, cells) in zip(widths, above, strict=True)
    )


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
    columns = {"word": textual[0]}
    if counts := [k for k in numeric if k > textual[0]]:
        columns["count"] = counts[0]
    if len(textual) > 1:
        columns["tag"] = textual[1]
    first = rows[0][1]
    headings = [cell for k, cell in enumerate(first) if k in counts and _NAME.fullmatch(cell)]
    repeats = any(first[k : k + 1] == cells[k : k + 1] for k in textual for cells in body)
    return int(bool(headings) and not repeats), columns


def _looks_tagged(cells: list[str], others: Sequence[Row]) -> bool:
    return len(cells) > 1 and bool(cells[1]) and any(c[1:2] == cells[1:2] for _, c in others[:200])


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
