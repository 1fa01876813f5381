"""Files as people save them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_ws import InputError
from spacy_ws.files import lines as text
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.sources import find_sources

JAPANESE = ["今日は図書館で本を読みました。", "", "明日の天気は晴れでしょう①。"]
SIMPLIFIED = ["我们今天在图书馆看书。", "明天的天气应该很好𠮷。"]
TRADITIONAL = ["我們今天在圖書館看書。", "明天的天氣應該很好。"]


def lines(path, encoding=None, language=None):
    return list(read_lines(find_sources(path)[0], Decoding(encoding, language)))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("expected", "encoding", "is_guess"),
    [
        *((JAPANESE, name, False) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *((JAPANESE, name, True) for name in ("utf-16-le", "utf-16-be", "cp932", "euc_jis_2004")),
        (JAPANESE[:1] * 2, "iso2022_jp", True),
        (["วันนี้อากาศดีมาก", "เราจะไปทะเลกัน"], "cp874", True),
        (SIMPLIFIED, "gb18030", True),
        (TRADITIONAL, "cp950", True),
        ([*TRADITIONAL, "佢哋嘅書"], "big5hkscs", True),
    ],
)
def test_same_lines(write, caplog, expected, encoding, is_guess, end):
    for last in ("", end):
        assert lines(write("a.txt", end.join(expected) + last, encoding)) == expected
    assert ("reading it as" in caplog.text) == is_guess


@given(size=st.integers(1, 9), encoding=st.sampled_from(["utf-8-sig", "utf-8", "utf-16", "cp932"]))
def test_chunk_edges_do_not_matter(write, monkeypatch, size, encoding):
    monkeypatch.setattr(text, "CHUNK_BYTES", size)
    expected = ["plain", *JAPANESE]
    assert lines(write("a.txt", "\r\n".join(expected), encoding)) == expected


def test_legacy_text_after_a_long_ascii_start(write):
    expected = ["ascii"] * 100_000 + JAPANESE
    assert lines(write("a.txt", "\n".join(expected), "cp932")) == expected


def test_ambiguous_bytes_need_help(write):
    path = write("a.txt", "飛車\n", "euc_jp")
    with pytest.raises(InputError, match=r"line 1: .*unclear.*--encoding"):
        lines(path)
    assert lines(path, encoding="euc-jp") == ["飛車"]


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [("utf-8", "cp932", 1), ("utf-8", "cp932", 50_000), ("cp932", "utf-8", 50_000)],
)
def test_mixed_encodings_stop_at_the_line(write, first, second, count):
    line = JAPANESE[0] + "\n"
    path = write("a.txt", line.encode(first) * count + line.encode(second))
    with pytest.raises(InputError, match=f"line {count + 1}: "):
        lines(path)


@pytest.mark.parametrize(
    "content", ["猫".encode() * 9 + b"\xe3\x81", "déjà vu à l'été\n".encode("cp1252")]
)
def test_cut_short_or_foreign_is_refused(write, content):
    with pytest.raises(InputError, match="--encoding"):
        lines(write("a.txt", content), language="ja")


def test_a_named_encoding_does_not_garble_utf8(write):
    assert lines(write("a.txt", "将棋\n"), encoding="cp932") == ["将棋"]


@pytest.mark.parametrize("name", ["pku_test", "msr_test", "as_testing", "cityu_test"])
def test_bakeoff_twins(data, name):
    utf8, legacy = (
        [w for s in Corpus(data / f"bakeoff/icwb2-data/gold/{name}_gold.{suffix}") for w in s.words]
        for suffix in ("utf8", "txt")
    )
    differences = [pair for pair in zip(utf8, legacy, strict=True) if pair[0] != pair[1]]
    assert len(differences) == (name == "cityu_test"), differences[:5]


@pytest.mark.parametrize("end", [b"", b"5", b"12", b"5\n"])
def test_what_follows_a_euro_sign_at_the_end(write, end):
    path = write("a.txt", "价格是".encode("gbk") + b"\x80" + end)
    assert lines(path, "cp936") == [f"价格是€{end.decode().strip()}"]


@pytest.mark.parametrize("language", [None, "ja", "zh"])
@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("有限会社 利用規約 横浜市役所", "euc_jp"),
        ("営業時間 会議室 新幹線 年末調整", "euc_jp"),
        ("有限公司 用户协议 市政府", "gb18030"),
        ("有限公司 使用者 市政府", "cp950"),
    ],
)
def test_a_short_list_is_read_rightly_or_not_at_all(write, words, encoding, language):
    expected = [f"{word}\t5" for word in words.split()]
    try:
        assert lines(write("a.txt", "\n".join(expected), encoding), None, language) == expected
    except InputError as error:
        assert encoding in str(error)


@pytest.mark.parametrize(
    ("name", "encoding", "word"),
    [("Windows-31J", "cp932", "①番"), ("x-sjis", "cp932", "猫"), ("windows-874", "cp874", "แมว")],
)
def test_names_from_the_web_and_windows(write, name, encoding, word):
    assert lines(write("a.txt", word, encoding), name) == [word]


@pytest.mark.parametrize(
    ("word", "encoding"), [("컴퓨터\n", "cp949"), ("Café\nGenève\n", "cp1252")]
)
def test_a_refusal_offers_encodings_that_are_never_guessed(write, word, encoding):
    with pytest.raises(InputError, match=f"it may be {encoding}.* or another"):
        lines(write("a.txt", word, encoding))


@pytest.mark.parametrize("encoding", ["cp932", "euc_jp"])
@pytest.mark.parametrize(
    "line", ["おはようございます。", "ありがとう", "コーヒーをください！", "はい"]
)
def test_text_that_is_mostly_kana(write, line, encoding):
    assert lines(write("a.txt", line + "\n", encoding), language="ja") == [line]


@pytest.mark.parametrize(("line", "encoding"), [("안녕하세요", "cp949"), ("中文不太少", "cp950")])
def test_other_letters_do_not_pass_for_kana(write, line, encoding):
    try:
        assert lines(write("a.txt", line + "\n", encoding), language="ja") == [line]
    except InputError as error:
        assert "--encoding" in str(error)
