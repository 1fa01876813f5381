"""`segment --column`, read back by each format's own reader."""

import csv
import datetime
import gzip
import io
import json

import openpyxl
import pyarrow as pa
import pytest
import xlsxwriter
from pyarrow import parquet

from spacy_ws.files.tables import batch
from tests.readers import workbook

ROWS = [
    {"id": "007", "text": '山と川,\r\n"海"', "note": "a\tb"},
    {"id": "8", "text": "", "note": ""},
]
WORDS = [["山", "と", "川", ",", '"', "海", '"'], []]
KINDS = ["csv", "tsv", "jsonl", "parquet"]


def packed(kind, rows):
    if kind == "parquet":
        parquet.write_table(pa.Table.from_pylist(rows), file := io.BytesIO())
        return file.getvalue()
    if kind == "jsonl":
        return "".join(json.dumps(row) + "\n" for row in rows).encode()
    writer = csv.DictWriter(text := io.StringIO(), rows[0], delimiter=",\t"[kind == "tsv"])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def unpacked(kind, path):
    if kind == "parquet":
        return parquet.read_table(path).to_pylist()
    with path.open(encoding="utf-8", newline="") as file:
        if kind == "jsonl":
            return list(map(json.loads, file))
        rows = csv.DictReader(file, delimiter=",\t"[kind == "tsv"])
        return [row | {"words": row["words"].split()} for row in rows]


@pytest.fixture
def segment(cli):
    return lambda *more, **options: cli("segment", "-m", "ja", "--column", "text", *more, **options)


@pytest.mark.parametrize("target", [None, *KINDS])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_to_each(segment, write, tmp_path, monkeypatch, kind, target):
    monkeypatch.setattr(batch, "ROWS_PER_BATCH", 1)
    files = (
        write(f"a.{kind}", packed(kind, ROWS)),
        write(f"b.{kind}.gz", gzip.compress(packed(kind, ROWS))),
    )
    assert (
        segment(*files, "-o", tmp_path / "out", *(["--format", target] if target else [])).code == 0
    )
    expected = [row | {"words": words} for row, words in zip(ROWS, WORDS, strict=True)]
    assert unpacked(target or kind, tmp_path / "out") == expected * 2


@pytest.mark.parametrize("kind", KINDS)
def test_the_kind_of_standard_input_shows_in_its_content(segment, kind):
    assert segment("--format", "text", stdin=packed(kind, ROWS)).out == '山 と 川 , " 海 "\n\n'


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        (
            "a.csv",
            '\ufeffn;text\r\n"1";山と\r\n2\r\n',
            '\ufeffn;text;words\r\n"1";山と;山 と\r\n2;;\r\n',
        ),
        ("a.csv", "sep=;\ntext\n山と\n", "sep=;\ntext;words\n山と;山 と\n"),
        ("a.csv", "id,text\n", "id,text,words\n"),
        ("a.csv", "text,words\n山と,x\n", "text,words,text_words\n山と,x,山 と\n"),
        (
            "a.tsv",
            'n\ttext\n1\t"山\n2\t川"と\n3\t海\n',
            'n\ttext\twords\n1\t"""山"\t""" 山"\n2\t川"と\t川 " と\n3\t海\t海\n',
        ),
        (
            "a.ndjson",
            '{"text":"山と","n":1.10}\n{}\n',
            '{"text":"山と","n":1.10, "words": ["山", "と"]}\n{"words": null}\n',
        ),
    ],
)
def test_rows_stay_as_they_are_written(segment, write, name, content, expected):
    assert segment(write(name, content)).out == expected


@pytest.mark.parametrize("kind", ["csv", "tsv"])
def test_what_we_add_is_never_a_formula(segment, write, kind):
    rows = [{"text": text} for text in ("=1+1", " +1", "-山", "@a", "＝山")]
    for source, guarded_columns in ((kind, ["words"]), ("jsonl", ["text", "words"])):
        output = segment(write(f"a.{source}", packed(source, rows)), "--format", kind).out
        for row in csv.DictReader(io.StringIO(output), delimiter=",\t"[kind == "tsv"]):
            assert [name for name, cell in row.items() if cell[0] == "'"] == guarded_columns


def test_fields_terms_and_other_types(segment, write):
    row = {"text": "走った", "day": datetime.date(2024, 1, 2), "n": float("nan"), "b": b"a"}
    path = write("a.parquet", packed("parquet", [row]))
    assert segment(path, "--format", "csv", "--fields", "lemma", "--terms").out.splitlines() == [
        "text,day,n,b,words,lemma,terms",
        "走った,2024-01-02,,YQ==,走っ た,走る た,走る た",
    ]
    assert "# text = 走った\n" in segment(path, "--format", "conllu").out


@pytest.mark.parametrize(
    ("name", "content", "target", "cause"),
    [
        ("a.csv", "id,body\n1,山\n", "csv", "no column 'text'; there are ['id', 'body']"),
        ("a.csv", "text\n山,川\n", "csv", "line 2: has 2 cells"),
        ("a.csv", 'text\n山\n"川\n', "csv", "line 3: not valid CSV"),
        ("a.csv", "", "csv", "needs a header"),
        ("a.csv", "text,a,a\n山,1,2\n", "jsonl", "two columns have one name"),
        ("a.jsonl", '{"body": "山"}', "jsonl", "no column 'text'"),
        ("a.jsonl", '{"text": 1}', "jsonl", "line 1: 'text' is not text"),
        ("a.json", '[["山"]]', "jsonl", "expected an object"),
        ("a.json", '[\n{"text": "山"},\n{"text":\n', "jsonl", "line 4: not valid JSON"),
        ("a.json", '[{"text": "山"}]\n[]', "jsonl", "line 2: not valid JSON: more follows"),
        ("a.csv", "id,kind\na,text\nb,image\n", "csv", "no column 'text'"),
        ("a.csv", "id,kind\na,image\n\nb,text\n", "csv", "no column 'text'"),
        ("a.csv", "id,kind:ja\n1,a\nx,text\n", "csv", "no column 'text'"),
        ("a.csv", "Title\nid,text\n1,山,川\n", "csv", "line 3: has 3 cells"),
        ("a.csv", f"text\n{'山' * 40_000}\n", "xlsx", "at most 32,767 characters"),
        ("a.xlsx", workbook({"A": [["id", "body"]]}), "csv", "there are ['id', 'body']"),
        ("a.xlsx", workbook({"A": [["text"]]})[:-30], "csv", "not an .xlsx workbook"),
        ("a.jsonl", '{"text": "\\ud800"}', "csv", "lone surrogate"),
        (
            "a.jsonl",
            '{"text": "山"}\n{"text": "川", "n": 1}',
            "csv",
            "'n' is not in the first rows",
        ),
        ("a.jsonl", '{"text": "", "o": {"a": 1}}\n{"text": "", "o": {"b": 1}}', "parquet", "type"),
        ("a.parquet", packed("parquet", [{"text": 1}]), "csv", "is int64, not text"),
        ("a.parquet", "nonsense", "csv", "not a Parquet file"),
    ],
    ids=lambda value: ascii(value[:20]) if isinstance(value, str) else "bytes",  # a zip has a time
)
def test_mistakes(segment, write, tmp_path, monkeypatch, name, content, target, cause):
    monkeypatch.setattr(batch, "ROWS_PER_BATCH", 1)
    assert cause in segment(write(name, content), "--format", target, "-o", tmp_path / "out").error
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("kind", KINDS)
def test_without_column_a_table_gets_a_hint(cli, write, kind):
    data = packed(kind, [{"id": "1", "text": "山と川"}] * 2)
    assert "--column NAME" in cli("segment", "-m", "ja", write(f"a.{kind}", data)).err
    assert "--column NAME" in cli("segment", "-m", "ja", stdin=data).err
    assert not cli("segment", "-m", "ja", stdin="山と川, 海と空。\nHello, 世界\n").err
    assert "--column" in cli("segment", "-m", "ja", "--format", "csv").error


def test_a_column_is_found_in_any_case(cli, write):
    result = cli("segment", "-m", "ja", write("a.csv", "ID,TEXT\n1,山と川\n"), "--column", "text")
    assert result.out == "ID,TEXT,words\n1,山と川,山 と 川\n"


CLEAN = 'id,note,text\n1,"a, b",山と川\n2,c,猫が\n'


@pytest.mark.parametrize(
    "content",
    [
        "Reviews\n" + CLEAN,
        '"Reviews,\nof May",,\n,,\n' + CLEAN,
        "[Draft] Reviews\n\n" + CLEAN,
        "Exported,2026-01-05,by admin\n" + CLEAN,
        "# exported by a tool\n# two rows\n" + CLEAN,
        "text\n" + CLEAN,
        "text,,\n" + CLEAN,
        "Owner,Ann,Sales\n\n" + CLEAN,
        "About,About,Body\n" + CLEAN,
        "id,Review,\n" + CLEAN.removeprefix("id"),
        'id,note,text\n1,"a, b",山と川,\n2,c,猫が,,\n',
        'id, note, text\n1, "a, b", 山と川\n2, c, 猫が\n',
        'id,note,text\n1, "a, b", 山と川\n2, c, 猫が\n',
        '"id" , "note" , "text"\n1 , "a, b" , "山と川" ,\n2 , c , 猫が\n',
    ],
)
@pytest.mark.parametrize("target", ["csv", "jsonl"])
def test_an_untidy_table_gives_the_clean_ones_result(segment, write, content, target):
    expected = segment(write("clean.csv", CLEAN), "--format", target).out
    result = segment(write("a.csv", content), "--format", target)
    assert result.out == expected
    assert ("above the header" in result.err) == (content.count("\n") > 3)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.csv", 'n, text\n"x", "山,\n川"\n', 'n,text,words\nx,"山,\n川","山 , 川"\n'),
        ("a.csv", 'n,text\n1, "山" と\n', 'n,text,words\n1, "山" と,""" 山 "" と"\n'),
        ("a.csv", 'n, m, text\n-1, =A1, "山"\n', "n,m,text,words\n-1,'=A1,山,山\n"),
        ("a.tsv", 'Title\nn\ttext\n1\t"山\tと"\t\n', 'n\ttext\twords\n1\t"山\tと"\t山 と\n'),
        ("a.csv", 'n,text,m\n1, "山と", 5\n', "n,text,m,words\n1,山と,5,山 と\n"),
        (
            "a.csv",
            'n,m,text\n=A1, a ,山\n3,a, "川"\n',
            "n,m,text,words\n=A1, a ,山,山\n3,a,川,川\n",
        ),
        ("a.csv", "text\n山\ntext,\n", "text,words\n山,山\ntext,text\n"),
        ("a.csv", "Title, in full\nn;text\n1;山と\n", "n;text;words\n1;山と;山 と\n"),
    ],
)
def test_quotes_among_spaces_and_titles(segment, write, name, content, expected):
    assert segment(write(name, content)).out == expected


RECORDS = [{"id": 1, "text": "山と川", "tags": ["a", {"b": "]"}]}, {"id": 2, "text": None}]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(RECORDS),
        json.dumps(RECORDS, indent=2).replace("\n", "\r\n"),
        "\r".join(map(json.dumps, RECORDS)),
        "\n".join(map(json.dumps, RECORDS)).replace("null", "NaN"),
    ],
    ids=["array", "indented", "CR", "NaN"],
)
@pytest.mark.parametrize("name", ["a.json", "a.jsonl"])
def test_other_json_gives_the_result_of_json_lines(segment, write, name, content):
    expected = segment(write("clean.jsonl", packed("jsonl", RECORDS))).out
    assert segment(write(name, content)).out == expected


@pytest.mark.parametrize("rows", [RECORDS, []])
def test_an_array_stays_one_in_a_json_file(segment, write, tmp_path, rows):
    segment(write("a.json", json.dumps(rows)), "-o", tmp_path / "out.json")
    words = [["山", "と", "川"], None]
    expected = [row | {"words": one} for row, one in zip(rows, words, strict=False)]
    assert json.loads((tmp_path / "out.json").read_bytes()) == expected


def test_nan_among_texts_is_null_in_parquet(segment, write, tmp_path):
    rows = [{"text": "山", "note": "a"}, {"text": "川", "note": float("nan")}]
    segment(write("a.jsonl", packed("jsonl", rows)), "--format", "parquet", "-o", tmp_path / "out")
    assert parquet.read_table(tmp_path / "out")["note"].to_pylist() == ["a", None]


@pytest.mark.parametrize("rows_of_ascii", [0, 70_000])
@pytest.mark.parametrize(
    ("encoding", "target"), [("cp932", "csv"), ("gbk", "csv"), ("utf-16", "tsv"), ("utf-8", "csv")]
)
def test_what_excel_could_open_it_still_can(segment, write, encoding, target, rows_of_ascii):
    text = "今天我们在图书馆看书。" if encoding == "gbk" else "今日は図書館で本を読みました。"
    path = write("a.csv", "text\n" + "abcd\n" * rows_of_ascii + f"{text}\n" * 9, encoding)
    output = segment(path, "--format", target, "-m", "zh" if encoding == "gbk" else "ja").out
    assert output.startswith("text" if encoding == "utf-8" else "\ufefftext")
    assert text in output


def cells_of(path):
    book = openpyxl.load_workbook(path)
    return {sheet.title: [[cell.value for cell in row] for row in sheet] for sheet in book}


def test_a_workbook_keeps_its_sheets_and_types(segment, write, tmp_path):
    day = datetime.datetime(2026, 1, 5)
    rows = [["n", "text", "day"], [0.5, "山と川", day], [True, 2026, None], [], [3, None, "x"]]
    sheets = {"May": [["Reviews"], [], *rows], "Notes": [["x"]], "June": [["text"], ["猫が"]]}
    book = openpyxl.load_workbook(io.BytesIO(workbook(sheets)))
    book["May"]["A4"].number_format = "0%"
    book.save(tmp_path / "a.xlsx")
    result = segment(tmp_path / "a.xlsx", "-o", tmp_path / "out.xlsx")
    assert cells_of(tmp_path / "out.xlsx") == {
        "May": [
            ["n", "text", "day", "words"],
            [0.5, "山と川", day, "山 と 川"],
            [True, 2026, None, "2026"],
            [3, None, "x", None],
        ],
        "June": [["text", "words"], ["猫が", "猫 が"]],
    }
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["May"]["A2"].number_format == "0%"
    assert "sheet Notes: left out" in result.err


def test_a_workbook_as_other_kinds(segment, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "text"])
        sheet.write_number(1, 0, 7, book.add_format({"num_format": "000"}))
        sheet.write_string(1, 1, "山と\r\n川")
        sheet.write_datetime(2, 0, datetime.date(2026, 1, 5), book.add_format({"num_format": 14}))
        sheet.write_formula(2, 1, '="猫"&"が"', None, "猫が")
    segment(tmp_path / "a.xlsx", "-o", tmp_path / "out.csv")
    expected = '\ufeffid,text,words\n007,"山と\r\n川",山 と 川\n2026-01-05,猫が,猫 が\n'
    assert (tmp_path / "out.csv").read_bytes() == expected.encode()
    data = (tmp_path / "a.xlsx").read_bytes()
    assert segment("--format", "text", stdin=data).out == "山 と 川\n猫 が\n"


@pytest.mark.parametrize("kind", [*KINDS, "xlsx"])
def test_text_is_never_a_formula_in_a_workbook(segment, write, tmp_path, kind):
    texts = ["=1+1", "{=A1}", "@a", "#N/A", "007", "https://example.com", "<r><t>山</t></r>"]
    rows = [{"=x": text, "text": text} for text in texts]
    sheet = [list(rows[0]), *(list(row.values()) for row in rows)]
    data = workbook({"A": sheet}) if kind == "xlsx" else packed(kind, rows)
    assert segment(write(f"a.{kind}", data), "-o", tmp_path / "out.xlsx").code == 0
    found = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active)
    assert [[cell.value for cell in row[:2]] for row in found] == sheet
    assert {(cell.data_type, cell.hyperlink) for row in found for cell in row} == {("s", None)}


def test_what_a_sheet_would_round_is_text(segment, write, tmp_path):
    segment(
        write("a.jsonl", '{"text": "山", "id": 1234567890123456789}'), "-o", tmp_path / "a.xlsx"
    )
    assert cells_of(tmp_path / "a.xlsx")["Sheet1"][1] == ["山", "1234567890123456789", "山"]
    error = segment(tmp_path / "a.jsonl", "--format", "csv", "-o", tmp_path / "b.xlsx").error
    assert "leave out --format" in error


@pytest.mark.parametrize(
    ("name", "content", "column", "expected"),
    [
        ("a.tsv", "7\t山と川\n8\t猫,犬\n", "2", "7\t山と川\t山 と 川\n8\t猫,犬\t猫 , 犬\n"),
        ("a.txt", "2\t山,川\n3\t猫,犬\n", "2", "2\t山,川\t山 , 川\n3\t猫,犬\t猫 , 犬\n"),
        ("a.csv", "山と川,1\n猫が,0\n", "1", "山と川,1,山 と 川\n猫が,0,猫 が\n"),
        ("a.csv", "0,1\n7,山と川\n", "1", "0,1,words\n7,山と川,山 と 川\n"),
        (
            "a.json",
            '["山と川", null]',
            "t",
            '{"t": "山と川", "words": ["山", "と", "川"]}\n{"t": null, "words": null}\n',
        ),
    ],
)
def test_a_table_without_a_header(cli, write, name, content, column, expected):
    assert cli("segment", "-m", "ja", "--column", column, write(name, content)).out == expected


def test_numbers_name_the_columns_of_a_table_without_a_header(cli, write):
    result = cli("segment", write("a.tsv", "7\t猫\n"), "--column", "2", "--format", "jsonl")
    assert json.loads(result.out) == {"1": "7", "2": "猫", "words": ["猫"]}
    assert "no column '3'" in cli("segment", write("a.tsv", "7\t猫\n"), "--column", "3").error
