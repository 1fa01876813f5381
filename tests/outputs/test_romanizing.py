"""Hepburn, pinyin and Jyutping, in each host."""

import json
import re

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tokenizer_ext
from spacy_ws import InputError
from spacy_ws.outputs.romanizing.hepburn import hepburn
from tests.conftest import toy_model


@pytest.mark.parametrize("name", ["ja", "ja-coarse", "auto"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("お母さんは猫が3匹いると思う。", "okāsan wa neko ga sanbiki iru to omou。"),
        ("こんにちは、駅へ行こう", "konnichiwa、eki e ikō"),
        ("井上さんは図書館で本を読んでいます", "inoue san wa toshokan de hon o yonde imasu"),
        ("食べられなかったらしいです", "taberarenakatta rashii desu"),
        ("ちょっと待ってください", "chotto matte kudasai"),
        ("日本語の原因とマッチ", "nihongo no gen'in to matchi"),
        ("大きい子牛の場合", "ōkii koushi no baai"),
        ("ﾊﾟｰﾃｨｰで１，５００円", "pātī de sengohyakuen"),
        ("YouTubeをiPhone15で見る", "YouTube o iPhone15 de miru"),
        ("10%オフの5kmコース", "10% ofu no 5km kōsu"),
        ("<b>猫</b>と\t犬だ\n", "<b>neko</b>to\tinu da\n"),
        ("", ""),
    ],
)
def test_japanese(name, text, expected):
    assert toy_model(name).romanize(text) == expected


@pytest.mark.parametrize(
    ("kana", "expected"),
    [
        ("シャシン チュウイ ジョウズ", "shashin chūi jōzu"),
        ("ファイル ウィキ ヴァイオリン チェック テューバ", "fairu wiki vaiorin chekku tyūba"),
        ("キンヨウビ シンブン ハッピャク ツヅキ", "kin'yōbi shinbun happyaku tsuzuki"),
        ("センセイ オニイサン オネエサン スゴーーイ アッ", "sensei oniisan onēsan sugōi a"),
    ],
)
def test_hepburn(kana, expected):
    assert hepburn(kana) == expected


def test_every_kana_has_letters():
    for code in range(ord("ァ"), ord("ヺ") + 1):
        assert re.fullmatch("[a-z]+", hepburn(f"{chr(code)}カ", False))


@pytest.mark.parametrize("name", ["zh", "zh-coarse"])
@pytest.mark.parametrize(
    ("style", "expected"),
    [
        (None, "xī'ān de nǚ'ér qù túshūguǎn，mǎi 2 běn PDF。"),
        ("digits", "xi1an1 de5 nv3er2 qu4 tu2shu1guan3，mai3 2 ben3 PDF。"),
        ("none", "xi'an de nv'er qu tushuguan，mai 2 ben PDF。"),
        ("initials", "xa d ne q tsg，m 2 b PDF。"),
    ],
)
def test_pinyin(name, style, expected):
    assert toy_model(name).romanize("西安的女儿去图书馆，买2本PDF。", style) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("你好", "ni2hao3"),
        ("我很好", "wo3hen2hao3"),
        ("展览馆", "zhan2lan2guan3"),
        ("好，好", "hao3，hao3"),
        ("不对不来", "bu2dui4bu4lai2"),
        ("一个一天", "yi2ge4yi4tian1"),
        ("看一看", "kan4yi5kan4"),
        ("第一次统一了", "di4yi1ci4tong3yi1le5"),
        ("十一岁", "shi2yi1sui4"),
        ("一九八四", "yi1jiu3ba1si4"),
    ],
)
def test_sandhi(text, expected):
    assert toy_model("zh").romanize(text, "digits", sandhi=True).replace(" ", "") == expected


def test_jyutping_and_several_languages():
    assert toy_model("yue").romanize("佢哋去銀行。") == "keoi5dei6 heoi3 ngan4hong4。"
    assert toy_model("yue").romanize("佢哋去銀行", "none", sandhi=True) == "keoidei heoi nganhong"
    assert toy_model("auto").romanize("東京へ行きます。图书馆。แมว", "none") == (
        "tokyo e ikimasu。tushuguan。แมว"
    )


def test_a_users_reading_is_used():
    zh = toy_model("zh").with_words([{"word": "乐乐", "reading": "yue4 yue"}])
    ja = toy_model("ja").with_words([{"word": "東海林", "reading": "とうかいりん"}])
    assert (zh.romanize("乐乐"), ja.romanize("東海林が")) == ("yuèyue", "tōkairin ga")


@pytest.mark.parametrize("name", ["ja", "zh", "yue", "auto"])
@given(st.text("猫は行ったっーんヽ々一不好3.%Ab<& \n\u3099😀𠮷แ", max_size=12), st.booleans())
def test_signs_and_whitespace_pass_through(name, text, sandhi):
    romanized = toy_model(name).romanize(text, sandhi=sandhi)
    assert re.findall("[<&\n😀แA]", romanized) == re.findall("[<&\n😀แA]", text)


def test_what_cannot_be_done_is_refused(cli):
    with pytest.raises(InputError, match="has no readings"):
        toy_model("th").romanize("แมว")
    with pytest.raises(InputError, match="unknown style 'tones'"):
        toy_model("zh").romanize("猫", "tones")
    assert "has no readings" in cli("segment", "-m", "th", "--romanize").err
    assert "--format jsonl" in cli("segment", "-m", "zh", "--romanize", "--terms").err


def test_the_command(cli, write):
    assert cli("segment", "--romanize", stdin="猫が3匹\n\n").out == "neko ga sanbiki\n\n"
    options = ["segment", "-m", "zh", "--romanize", "--style", "digits", "--sandhi"]
    assert cli(*options, "--sentences", stdin="不去。好\n").out == "bu2 qu4。\nhao3\n"
    assert json.loads(cli(*options, "--format", "jsonl", stdin="猫\n").out)["romanized"] == "mao1"
    assert "# translit = mao1\n" in cli(*options, "--format", "conllu", stdin="猫\n").out
    table = write("a.csv", "id,text\n1,猫\n")
    assert cli(*options, table, "--column", "text").out.split()[-1] == "1,猫,猫,mao1"


def test_sandhi_alone_asks_for_romanised_text(cli):
    from datasets import Dataset

    table = toy_model("zh").segment_arrow(pa.array(["不去"]), sandhi=True)
    rows = Dataset.from_dict({"text": ["不去"]}).to_iterable_dataset()
    (row,) = tokenizer_ext.segment_dataset(rows, "zh", sandhi=True)
    line = cli("segment", "-m", "zh", "--sandhi", stdin="不去\n").out
    found = table["romanized"][0].as_py(), row["romanized"], line
    assert {"".join(one.split()) for one in found} == {"búqù"}


def test_arrow_and_datasets():
    from datasets import Dataset

    table = toy_model("zh").segment_arrow(pa.array(["银行", None, ""]), romanize=True)
    assert table["romanized"].to_pylist() == ["yínháng", None, ""]
    dataset = Dataset.from_dict({"text": ["你好"]})
    for rows in (dataset, dataset.to_iterable_dataset()):
        (row,) = tokenizer_ext.segment_dataset(rows, "zh", romanize="digits", sandhi=True)
        assert row["romanized"].replace(" ", "") == "ni2hao3"
