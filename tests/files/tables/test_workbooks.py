"""A cell that is not ours passes through unchanged, or the run fails."""

import datetime
import io
import json
import re
import zipfile

import openpyxl
import pyarrow as pa
import pytest
import xlsxwriter
from pyarrow import parquet

import spacy_ws
from spacy_ws.files.workbooks import book as book_module
from spacy_ws.files.workbooks import sheets as sheets_module

SHEET = "xl/worksheets/sheet1.xml"


def made(fill, **options):
    with xlsxwriter.Workbook(file := io.BytesIO(), options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["text", "other"])
        sheet.write(1, 0, "山と川")
        fill(book, sheet)
    return file.getvalue()


def with_number(number, number_format, **options):
    def fill(book, sheet):
        sheet.write_number(1, 1, number, book.add_format({"num_format": number_format}))

    return made(fill, **options)


def edited(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as before:
        parts = {name: before.read(name).decode() for name in before.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as after:
        for name, part in parts.items():
            after.writestr(name, part.replace(old, new))
    return file.getvalue()


def stored_in_b2(data):
    """Its number as the file spells it, and its format's id or code."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sheet, styles = (archive.read(name).decode() for name in (SHEET, "xl/styles.xml"))
    style, number = re.search(r'<c r="B2"(?: s="(\d+)")?><v>(.*?)<', sheet).groups()
    format_id = re.findall(r'<xf numFmtId="(\d+)"', styles.split("<cellXfs")[1])[int(style or 0)]
    code = re.search(f'numFmtId="{format_id}" formatCode="(.*?)"', styles)
    return number, code[1] if code and int(format_id) > 163 else int(format_id)


@pytest.fixture
def segment(cli, write):
    def run(data, *more, name="a.xlsx", column="text"):
        return cli("segment", "-m", "ja", "--column", column, write(name, data), *more)

    return run


@pytest.fixture
def rows_of(segment):
    return lambda data: list(map(json.loads, segment(data, "--format", "jsonl").out.splitlines()))


@pytest.fixture
def copied(segment, tmp_path):
    def run(data, **options):
        assert segment(data, "-o", tmp_path / "out.xlsx", **options).code == 0
        return (tmp_path / "out.xlsx").read_bytes()

    return run


@pytest.mark.parametrize(
    ("number", "number_format", "shown"),
    [
        *((46027, one, "2026-01-05") for one in (14, 27, 31, 36, 50, 58, 71, 81, "ge.m.d")),
        *((0.75, one, "18:00:00") for one in (20, 32, 33, 75)),
        (46027.5, 22, "2026-01-05T12:00:00"),
        (46027.123456789, "yyyy-mm-dd hh:mm:ss", "2026-01-05T02:57:46.667000"),
        (1, 14, "1900-01-01"),
        (1.5, "h:mm", "1 day, 12:00:00"),
        (100.5, "[h]:mm", "100 days, 12:00:00"),
        (20260105, "yyyy/mm/dd", 20260105),
        (-3, 14, -3),
        (60, 14, 60),
        (42, "0000", "0042"),
        (-42, "0000", -42),
        (0.25, 67, 0.25),
        (1e20, "General", 1e20),
    ],
)
def test_a_number_keeps_its_value_and_format(rows_of, copied, number, number_format, shown):
    data = with_number(number, number_format)
    assert rows_of(data)[0]["other"] == shown
    assert stored_in_b2(copied(data)) == stored_in_b2(data)


def test_all_seventeen_digits_stay(copied):
    data = edited(with_number(0.5, "General"), ">0.5<", f">{0.1 + 0.2}<")
    assert stored_in_b2(copied(data)) == ("0.30000000000000004", 0)


def test_dates_that_count_from_1904(rows_of, copied):
    data = with_number(46027 - 1462, 14, date_1904=True)
    assert rows_of(data)[0]["other"] == rows_of(copied(data))[0]["other"] == "2026-01-05"


def test_a_date_may_head_a_column(copied):
    day = datetime.datetime(2026, 1, 5)
    data = made(lambda book, sheet: sheet.write(0, 2, day, book.add_format({"num_format": 14})))
    assert openpyxl.load_workbook(io.BytesIO(copied(data))).active["C1"].value == day


@pytest.mark.parametrize("is_inline", [False, True])
@pytest.mark.parametrize(
    "text",
    ["=^.^= 猫", "=A1", "{=猫}", "a_x000A_b", "_x005F_", "x005F_", "\r\x1b𠮷", " 猫 ", "<&>"],
)
def test_a_text_stays_as_it_was_typed(rows_of, copied, text, is_inline):
    """Like pandas, this writes a text that starts with = as a formula."""
    data = made(lambda book, sheet: sheet.write(1, 1, text), constant_memory=is_inline)
    assert rows_of(data)[0]["other"] == rows_of(copied(data))[0]["other"] == text


@pytest.mark.parametrize(
    ("stored", "text"),
    [
        ("<t>_x001b__xD842__xDFB7_</t>", "\x1b𠮷"),
        ('<r><t>山</t></r><r><t>道</t></r><rPh sb="0" eb="2"><t>ヤマミチ</t></rPh>', "山道"),
    ],
)
def test_what_other_programs_store(rows_of, stored, text):
    assert rows_of(edited(made(lambda *_: None), "<t>山と川</t>", stored))[0]["text"] == text


def test_a_result_of_zero_that_excel_calculated(rows_of):
    data = made(lambda book, sheet: sheet.write_formula(1, 1, "=1-1"))
    assert rows_of(edited(data, ' fullCalcOnLoad="1"', ""))[0]["other"] == 0


@pytest.mark.parametrize(
    ("value", "is_exact"),
    [
        (pa.scalar(datetime.datetime(2026, 1, 5, 1, 2, 3), pa.timestamp("ns")), True),
        (pa.scalar(datetime.datetime(1900, 1, 1, 6)), True),
        (pa.scalar(datetime.time(1, 2, 3)), True),
        (pa.scalar(datetime.timedelta(days=2, seconds=5), pa.duration("ns")), True),
        (pa.scalar(datetime.datetime(2026, 1, 5, 1, 2, 3, 456789)), False),
        (pa.scalar(1_700_000_000_000_000_001, pa.timestamp("ns")), False),
        (pa.scalar(datetime.datetime(1899, 12, 31)), False),
        (pa.scalar(datetime.datetime.max), False),
        (pa.scalar(datetime.datetime(2026, 1, 5, tzinfo=datetime.timezone.utc)), False),
    ],
)
def test_a_time_is_exact_or_text(copied, value, is_exact):
    parquet.write_table(pa.table({"text": ["猫"], "at": pa.array([value])}), file := io.BytesIO())
    found = openpyxl.load_workbook(io.BytesIO(copied(file.getvalue(), name="a.parquet"))).active
    assert found["B2"].value == (value.as_py() if is_exact else value.as_py().isoformat())


@pytest.mark.parametrize(
    ("text", "cause"), [("😀" * 16_384, "counts as 32,768"), ("_x000D_x000A_", "would change")]
)
def test_a_text_that_would_change_is_an_error(segment, tmp_path, text, cause):
    result = segment(f"text,other\n猫,{text}\n", "-o", tmp_path / "out.xlsx", name="a.csv")
    assert cause in result.error
    assert not (tmp_path / "out.xlsx").exists()


@pytest.mark.parametrize("row", [0, 3, 2500])
def test_a_stray_cell_costs_one_column(segment, write, row):
    def fill(book, sheet):
        sheet.write_column(2, 0, ["猫"] * 2600)
        sheet.write(row, 16_383, "x")

    lines = segment(made(fill), "--format", "csv").out.splitlines()
    assert {line.count(",") for line in lines} == {3}
    assert lines[row].split(",")[2] == "x"
    assert spacy_ws.load_words(write("b.xlsx", made(fill)))[-1] in (
        "猫",
        {"word": "猫", "tag": ["x"]},
    )


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("山と川", "山" * 32_768, "32,767 characters"),
        ("山と川", "山" * 900_000, "32,767 characters"),
        ('<row r="2"', '<row r="1048577"', "1,048,576 rows"),
        ('r="A2"', 'r="XFE2"', "16,384 columns"),
        ('<row r="2"', '<row r="1"', "damaged"),
        ("<sst ", "<!DOCTYPE sst []><sst ", "document type"),
    ],
    ids=range(6),
)
def test_limits(segment, old, new, cause):
    result = segment(edited(made(lambda *_: None), old, new), "--format", "csv")
    assert (cause in result.error, "a.xlsx" in result.error, result.out) == (True, True, "")


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (book_module, "MOST_UNPACKED_BYTES", "unpacks to"),
        (book_module, "MOST_BYTES_OF_SETTINGS", "unpacks to over"),
        (sheets_module, "MOST_CELLS", "2 rows of 2 columns"),
    ],
)
def test_our_own_limits(segment, monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 3)
    assert cause in segment(made(lambda *_: None), "--format", "csv").error


def test_a_sheet_without_a_header(segment, copied):
    data = made(lambda *_: None)
    assert segment(data, "--format", "text", column="1").out == "text\n山 と 川\n"
    found = openpyxl.load_workbook(io.BytesIO(copied(data, column="1"))).active
    assert list(found.values) == [("text", "other", "text"), ("山と川", None, "山 と 川")]
