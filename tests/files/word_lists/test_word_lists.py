import json

import pytest

from spacy_ws import InputError, load_words, train
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.loading import read_user_words, read_word_list
from tests.files.word_lists.dictionaries import DICTIONARIES, SUDACHI
from tests.readers import workbook


def entries(path):
    return [entry[:3] for entry in read_word_list(path, Decoding(), needs_counts=True).entries]


def plain(*words):
    return [(word, None, None) for word in words]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.txt", "# fruit\n林檎\n\n#tag\n1,200\n", plain("林檎", "#tag", "1,200")),
        ("a.txt", "Star Pay\nWindows 11\n", plain("Star Pay", "Windows 11")),
        ("a.txt", "単語\n用語\n", plain("単語", "用語")),
        ("a.tsv", '猫\t名詞\n"\t記号\n', [("猫", None, "名詞"), ('"', None, "記号")]),
        ("a.tsv", "単語\t名詞\n猫\t名詞\n", [("単語", None, "名詞"), ("猫", None, "名詞")]),
        ("a.txt", "猫\t0.25\n#\t1e-3\n", [("猫", 0.25, None), ("#", 0.001, None)]),
        (
            "a.txt",
            "云端 5 n\n区块链 nz\n大模型 3\n快递\n",
            [("云端", 5, "n"), ("区块链", None, "nz"), ("大模型", 3, None), ("快递", None, None)],
        ),
        (
            "a.csv",
            '猫,1,1,500,名詞,一般,*,*,ネコ\n",",2,2,-9,記号,読点,*,*,*\n',
            [("猫", None, "名詞-一般"), (",", None, "記号-読点")],
        ),
        (
            "a.u8",
            "# CC-CEDICT\n#! version=1\n書 书 [shu1] /book/\n北京 北京 [Bei3 jing1] /Beijing/\n",
            [("書", None, "common"), ("书", None, "common"), ("北京", None, "name")],
        ),
        ("a.txt", "of a\t9\nin the\t5\n" * 3, [("of a", 9, None), ("in the", 5, None)] * 3),
        ("a.CSV", "単語,読み\n猫,ねこ\n犬,いぬ\n", plain("猫", "犬")),
        ("a.csv", "Word\n猫\n", plain("猫")),
        ("a.csv", 'sep=;\nMy list;;\nID;Term;Count\n1;"a;b";"1,200"\n;;\n', [("a;b", 1200, None)]),
        ("a.txt", "商品\t個数\n猫\t2\n犬\t3\n", [("猫", 2, None), ("犬", 3, None)]),
    ],
)
def test_formats(write, name, content, expected):
    assert entries(write(name, content)) == expected


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "\n# nothing\n", "a.txt: the word list is empty"),
        ("a.tsv", "猫\t1\n犬\t2\n山\tmany\n", "line 3: the count 'many'"),
        ("a.tsv", "猫\t1\n犬\t-2\n", "line 2: the count '-2'"),
        ("a.csv", '猫\n"犬\n山\n', "line 2: not valid CSV"),
        ("a.txt", "書 书 [shu1] /book/\n山 山 [shan1] /hill/\n猫\n", "line 3: not a CC-CEDICT"),
        ("a.xlsx", "PK\x03\x04....", "save it as CSV"),
    ],
)
def test_errors(write, name, content, message):
    with pytest.raises(InputError, match=message):
        entries(write(name, content))


@pytest.mark.parametrize("force", [True, False])
def test_python_loads_what_the_command_reads(write, ja, force):
    path = write("a.csv", "単語,読み\n星空ペイ,ホシゾラペイ\n東京|都庁,\n", "cp932")
    mine = ja.with_words(load_words(path, encoding="cp932"), force)
    assert mine.segment("東京都庁で星空ペイ") == ["東京", "都庁", "で", "星空ペイ"]
    assert mine.tokens("星空ペイ")[0].reading == "ホシゾラペイ"
    with pytest.raises(TypeError, match="load_words"):
        ja.with_words(path)
    with pytest.raises(InputError, match="give its path"):
        train("lm", [["猫"]], dictionaries=[load_words(path, encoding="cp932")])


def test_fixed_splits(write):
    path = write("w.txt", "東京|都庁\na\\|b\n|ω・)\n")
    assert read_user_words(path, Decoding()) == [("東京", "都庁"), "a|b", "|ω・)"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "建物,東京都庁\n将棋,後手玉\n", "column 1 only"),
        ("a.tsv", "x\t東京都庁\ny\t後手玉\n", "column 1 only"),
        ("a.tsv", "K07\t東京都庁\nK08\t後手玉\n", "column 2 only"),
        ("a.txt", "山\n川\n青空 12\n", "as one word, as in '青空 12'"),
        ("a.csv", "漢字,意味,読み\n杉,木の名,すぎ\n", "column 1 only"),
        ("a.txt", "山、川、海\n", "as one word"),
    ],
)
def test_doubtful_layouts_are_reported(write, caplog, name, content, message):
    entries(write(name, content))
    assert message in caplog.text


def test_pasted_zero_width_spaces(write):
    assert entries(write("a.txt", "猫\u200b\n\u200b犬\n")) == plain("猫", "犬")


@pytest.mark.parametrize("title", DICTIONARIES)
def test_other_tools_dictionaries(write, caplog, title):
    name, content, expected = DICTIONARIES[title]
    caplog.set_level("INFO")
    found = read_word_list(write(name, content), Decoding()).entries
    assert [
        " ".join(f"{x:g}" if isinstance(x, float) else x for x in e if x) for e in found
    ] == expected
    assert f"as {title.split(', ')[0]}" in caplog.text


@pytest.mark.parametrize(
    "words",
    [
        ["東京 2020"],
        ["東京 2020", "星空"],
        ["小米 14 pro", "山", "川"],
        ["华为 Mate 60", "iPhone se 2", "Star pay"],
        ["[捂脸]", "{笑}", "<3", "(笑)"],
        ["维生素 c", "Pixel 8 a", "山", "川", "海"],
        ["km/h", "I/O", "A/B"],
        ["入力/出力", "オン/オフ", "はい/いいえ", "作曲/作詞"],
        ["维生素 a d", "山", "川"],
        ["1,200", "価格1,200"],
    ],
)
def test_a_plain_list_stays_whole_and_says_nothing(write, caplog, words):
    caplog.set_level("INFO")
    assert read_user_words(write("a.txt", "\n".join(words)), Decoding()) == words
    assert "read" not in caplog.text


def test_a_late_line_with_fields(write):
    start = "".join(f"語{number}\n" for number in range(3000))
    for last in ("云杉 20 nz", "云杉 nz 20", "云杉\t20\tnz"):
        assert entries(write("a.txt", start + last))[-1] == ("云杉", 20, "nz")


def test_counts_matter_only_where_they_are_needed(cli, write, tmp_path):
    listed = write("a.tsv", "猫と\t5\n犬と\t7x\n山と\tNA\n")
    result = cli("segment", "-m", "ja", "--words", listed, stdin="猫と犬と山と")
    assert result.out == "猫と 犬と 山と\n"
    assert "line 2: the count '7x' is not a number >= 0, and 1 more" in result.err
    assert "read 3 entries as TSV" in result.err
    assert "line 2" in cli("train", "lm", "--counts", listed, "-o", tmp_path / "m.sws").error


def test_splits_labels_and_non_words_reach_the_output(cli, write):
    kuromoji = write("a.txt", "若葉台公園,若葉台 公園,ワカバダイ コウエン,カスタム名詞\n")
    jieba = write("b.txt", "の桜 0\n云杉 3 nz\n")
    arguments = (
        "--words",
        kuromoji,
        "--words",
        jieba,
        "--fields",
        "tag,reading",
        "--format",
        "jsonl",
    )
    row = json.loads(cli("segment", "-m", "ja", *arguments, stdin="若葉台公園の桜").out)
    assert row["words"] == ["若葉台", "公園", "の", "桜"]
    assert (row["tag"][:2], row["reading"][:2]) == (
        ["カスタム名詞"] * 2,
        ["ワカバダイ", "コウエン"],
    )


@pytest.mark.parametrize(
    ("content", "title"),
    [
        ('<?xml version="1.0"?>\n<words><w>猫</w></words>\n', "XML or HTML"),
        ("猫/n が/p\n犬/n も/p\n", "word/TAG"),
        ("毫克/kg\n元/kg\n公里/h\n", "word/TAG"),
        ("猫\t名詞,一般\nEOS\n", "MeCab's output"),
        ("東京 B-LOC\nから O\n来る O\n", "words with labels for named entities"),
        ("学 B\n校 E\n", "character-per-line"),
        ('```json\n["猫"]\n```\n', "a Markdown code block"),
        ('// mine\n[\n"猫"\n]\n', "JSON with comments"),
        ("猫 と 犬 が 庭 で 遊ぶ 。\n", "a corpus of sentences"),
        ("| 語 | 数 |\n|---|---|\n| 猫 | 1 |\n", "a Markdown table"),
    ],
)
def test_what_is_no_word_list_is_named(write, content, title):
    with pytest.raises(InputError, match=f"looks like {title}.*not like a word list"):
        entries(write("a.txt", content))


@pytest.mark.parametrize(
    "content",
    [SUDACHI, "若葉台公園,若葉台 公園,ワカバダイ コウエン,名詞\n", "若葉台,名詞,ワカバダイ\n"],
    ids=["Sudachi", "Kuromoji", "Janome"],
)
@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace(",", "\t"),
        lambda text: "sep=;\n" + text.replace(",", ";"),
        lambda text: text.replace("\n", ",,\n") + ",,,\n" * 9,
    ],
    ids=["tabs", "semicolons", "empty cells"],
)
def test_a_dictionary_that_went_through_a_spreadsheet(write, content, resave):
    expected = read_word_list(write("a.csv", content), Decoding()).entries
    assert all(entry.reading for entry in expected)
    assert read_word_list(write("b.csv", resave(content)), Decoding()).entries == expected


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize("separator", [", ", " , ", ";", "; "])
@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("word,count\n云端,5\n松林,3\n", [("云端", 5, None), ("松林", 3, None)]),
        ("云端,n\n松林,ns\n", [("云端", None, "n"), ("松林", None, "ns")]),
        ("云端,5,n\n松林,3,ns\n", [("云端", 5, "n"), ("松林", 3, "ns")]),
        ("云端,n,5\n", [("云端", 5, "n")]),
    ],
)
def test_a_typed_table_keeps_separators_out_of_its_words(write, name, separator, content, expected):
    assert entries(write(name, content.replace(",", separator))) == expected


def test_a_cell_may_hold_a_semicolon(write):
    path = write("a.txt", "云端,5,n;s\n松林,3,n;s\n")
    assert entries(path) == [("云端", 5, "n;s"), ("松林", 3, "n;s")]


def test_a_name_may_hold_a_comma(write):
    assert entries(write("a.txt", "你好, 世界 5 nz\n")) == [("你好, 世界", 5, "nz")]
    assert entries(write("a.txt", "Love, me\nHello, you\n")) == plain("Love, me", "Hello, you")


def test_a_header_rules_out_kuromoji(write):
    path = write("a.csv", "word,lemma,reading,tag\n猫,猫,ネコ,N\n犬,犬,イヌ,N\n見,見る,ミ,V\n")
    assert read_word_list(path, Decoding()).entries[2][:5] == ("見", None, "V", "見る", "ミ")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", '[{"word": "若葉台", "pos": "PROPN", "tag": "地区"}]'),
        ("a.csv", "word,tag,pos\n若葉台,地区,PROPN\n"),
        ("a.csv", "word,pos,tag\n若葉台,ns,地区\n"),
    ],
)
def test_a_part_of_speech_beside_the_tag(write, name, content):
    expected = [{"word": "若葉台", "tag": ["地区"], "pos": ["PROPN"]}]
    assert read_user_words(write(name, content), Decoding()) == expected


def test_a_fixed_split_in_json(write):
    path = write("a.jsonl", '{"word": ["若葉", "台"], "tag": "N", "reading": ["ワカバ", "ダイ"]}')
    expected = [{"word": ("若葉", "台"), "tag": ["N", "N"], "reading": ["ワカバ", "ダイ"]}]
    assert read_user_words(path, Decoding()) == expected


def test_counts_first_and_readings_without_a_header(write):
    assert entries(write("a.txt", "     12 若葉台\n      3 北口\n")) == [
        ("若葉台", 12, None),
        ("北口", 3, None),
    ]
    assert entries(write("b.txt", "7 イレブン\n")) == plain("7 イレブン")
    first, _ = read_word_list(
        write("c.csv", "若葉台,ワカバダイ\n北口,キタグチ\n"), Decoding()
    ).entries
    assert (first.tag, first.reading) == (None, "ワカバダイ")
    assert entries(write("d.csv", "若葉,ブランド\n北口,ブランド\n"))[0] == (
        "若葉",
        None,
        "ブランド",
    )


def test_a_workbook(cli, write, caplog):
    glossary = [
        ["用語集"],
        [],
        ["用語", "読み", "頻度"],
        ["若葉台", "ワカバダイ", 5],
        [109, None, 2],
    ]
    sheets = {"Notes": [["読んでください"]], "Places": glossary, "More": [["word"], ["北口"]]}
    data = workbook(sheets)
    assert load_words(write("a.xlsx", data)) == [
        {"word": "若葉台", "reading": ["ワカバダイ"]},
        "109",
        "北口",
    ]
    assert "sheet Notes: left out" in caplog.text
    bare = workbook({"A": [["山と"], ["1,200"]], "B": [["Star Pay"]], "Empty": []})
    assert load_words(write("b.xlsx", bare)) == ["山と", "1,200", "Star Pay"]
    text = write("a.txt", "山と川\n")
    assert cli("segment", "-m", "ja", "--words", "-", text, stdin=bare).out == "山と 川\n"


@pytest.mark.parametrize("title", ["a MeCab dictionary", "a Sudachi dictionary"])
def test_an_analysers_dictionary_in_a_workbook(write, title):
    name, content, _ = DICTIONARIES[title]
    data = workbook({"A": [line.split(",") for line in content.splitlines()]})
    assert load_words(write("a.xlsx", data)) == load_words(write(name, content))


def test_a_list_that_holds_headings_as_words_is_not_cut_short(write):
    rows = [("若葉", "わかば"), ("仮名", "かな"), ("単語", "たんご"), ("読み", "よみ")]
    found = read_word_list(write("a.csv", "\n".join(map(",".join, rows))), Decoding()).entries
    assert [(entry.word, entry.reading) for entry in found] == rows
