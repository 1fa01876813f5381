import json

import pytest

import spacy_ws
from spacy_ws import InputError
from spacy_ws.files.shogi.commentary import shogi_rows
from spacy_ws.files.sources import find_sources
from tests.files.shogi.records import CSA, DIAGRAM, JKF, KI2, KIF, jkf_move

pytest.importorskip("rsshogi", reason="needs the shogi extra")


def rows(*paths, **options):
    return list(shogi_rows(find_sources(paths), **options))


def test_three_formats_agree(write):
    kif = list(spacy_ws.load_shogi(write("a.KIF", KIF, "cp932")))
    assert [(row["last_move"], row["main_line"], row["text"]) for row in kif] == [
        (None, True, "始めます。"),
        (None, True, "お願いします！"),
        ("8h2b+", True, "角を換えた。"),
        ("B*4e", True, "筋違い角。"),
        ("8b2b", False, "成らない。"),
        ("8c8d", False, "居飛車。"),
    ]
    assert kif[-1]["sfen"] == "lnsgkgsnl/1r5b1/p1ppppppp/1p7/9/2P6/PP1PPPPPP/1B5R1/LNSGKGSNL b - 3"
    for path in (write("a.ki2", KI2), write("a.jkf", json.dumps(JKF))):
        assert [row | {"file": "a.KIF"} for row in rows(path)] == kif


@pytest.mark.parametrize(
    ("move", "usi"),
    [("金直", "5g5f"), ("金右", "4g5f"), ("金寄", "6f5f"), ("金引", "5e5f"), ("銀", "S*5f")],
)
def test_diagram_and_relative_moves(write, move, usi):
    before, after = rows(write("a.ki2", f"{DIAGRAM}*前\n▲５六{move}\n*後\n"))
    assert before["sfen"] == "4k4/9/8+P/9/4G4/3G5/4GG3/9/9 b S2r11p 1"
    assert after["last_move"] == usi


def test_handicap(write):
    (row,) = rows(write("a.kifu", "手合割：二枚落ち\n1 ６二銀(71)\n*上手から。\n"))
    assert row["sfen"].startswith("ln1gkgsnl/3s5/")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.kif", KIF.replace("３四歩(33)", "３五歩(33)"), "a.kif, line 7: illegal move 3五歩"),
        ("a.kif", KIF.replace("   2 ３四歩(33)   +\n", ""), "line 8: expected move 2"),
        ("a.kif", KIF.replace("変化：3手", "変化：30手"), "line 17: the variation"),
        ("a.ki2", DIAGRAM + "▲５六金", "line 15: ambiguous move"),
        ("a.kif", "ただの文章\n", "not a Shogi record"),
        (
            "a.jkf",
            '{"moves": [{},\n' + json.dumps(jkf_move("FU", 77, 75)) + "]}",
            "line 2: illegal",
        ),
        ("a.jkf", "[]", "not a JKF record"),
    ],
)
def test_errors_name_the_line(write, name, content, message):
    with pytest.raises(InputError, match=message):
        spacy_ws.load_shogi(write(name, content))


def test_labelled_commentary(write):
    record = write("7.kif", "手合割：平手\n*先手 の番\n*\n1 ７六歩(77)\n*歩\n")
    first, second = rows(record, write("7.iob2", "None Tu-B/O O/O O/EV\n\nPi-B/O\n"))
    assert (first["words"], first["tags"]) == (["先手", "の", "番"], ["Tu-B/O", "O/O", "O/EV"])
    assert (second["words"], second["last_move"]) == (["歩"], "7g7f")
    with pytest.raises(InputError, match=r"7\.iob2, line 1: its 1 labels do not fit the 4"):
        rows(record, write("7.iob2", "O/O\n"))
    assert rows(record, segmented=True)[0]["words"] == ["先手", "の番"]
    assert rows(write("plain.txt", "先手 の 番\n"))[0]["words"] == ["先手", "の", "番"]


def test_real_records(data):
    def key(row):
        return row["file"], row["sfen"], row["last_move"]

    ours = rows(data / "shogi/records")
    lines = (data / "shogi/pairs.jsonl").read_text("utf-8").splitlines()
    comments = {}
    for row in ours:
        comments[key(row)] = comments.get(key(row), "") + "".join(row["text"].split())
    assert len({row["file"] for row in ours}) == 12
    for row in map(json.loads, lines):
        assert "".join(row["text"].split()) in comments[key(row)]


def comments(path):
    return [(row["text"], row["last_move"], row["sfen"]) for row in shogi_rows(find_sources(path))]


def test_csa(write):
    rows = comments(write("a.csa", CSA + "/\nPI82HI\n-\n'*飛車落ちだ。\n"))
    assert [row[:2] for row in rows] == [
        ("角を換える, 早い。", "8h2b+"),
        ("筋違い角だ。", "B*4e"),
        ("飛車落ちだ。", None),
    ]
    assert rows[2][2].startswith("lnsgkgsnl/7b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w")
    ((_, _, sfen),) = comments(write("b.csa", "P-51OU\nP+53FU00KI\nP-00AL\n+\n'*一手詰。\n"))
    assert sfen == "4k4/9/4P4/9/9/9/9/9/9 b G2r2b3g4s4n4l17p 1"


DROP = {"move": {"piece": "FU", "to": {"x": 5, "y": 5}}, "comments": ["二歩だ。"]}


@pytest.mark.parametrize(
    ("name", "start", "verdict", "other_end"),
    [
        ("a.kif", "手合割：平手\n1 ５五歩打\n*二歩だ。\n", "2 反則勝ち\n", "2 投了\n"),
        ("a.ki2", "手合割：平手\n▲５五歩打\n*二歩だ。\n", "まで1手で後手の反則勝ち\n", ""),
        ("a.csa", "PI\n+\n+0055FU\n'*二歩だ。\n", "%ILLEGAL_MOVE\n", "%TORYO\n"),
        ("a.jkf", '{"moves": [' + json.dumps(DROP), ', {"special": "ILLEGAL_MOVE"}]}', "]}"),
    ],
)
def test_only_a_foul_that_ends_the_game_is_kept(write, name, start, verdict, other_end):
    assert [row[:2] for row in comments(write(name, start + verdict))] == [("二歩だ。", None)]
    with pytest.raises(InputError, match="illegal move"):
        comments(write(name, start + other_end))


@pytest.mark.parametrize("encoding", ["Shift_JIS", "EUC-JP"])
def test_a_kif_file_is_read_in_the_encoding_that_it_declares(write, encoding):
    text = f"#KIF version=2.0 encoding={encoding}\n1 ７六歩(77)\n" + "*A calm first move.\n" * 9
    for saved_as in (encoding, "utf-8"):
        assert [row[1] for row in comments(write("a.kif", text, saved_as))] == ["7g7f"] * 9
