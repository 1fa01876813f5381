"""Terms for an index and for a query: a word that a document holds must find it."""

import json
import random
from functools import partial

import pyarrow as pa
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import spacy_ws
import tokenizer_ext
from benchmarks.retrieval import modes, search, share_found
from spacy_ws.methods.classes import METHODS
from tests import toy
from tests.conftest import toy_model


def finds(name, text, typed):
    model = toy_model(name)
    query = model.terms(typed, mode="query")
    return bool(query) and set(query) <= set(model.terms(text, mode="index"))


@pytest.mark.parametrize(
    ("name", "text", "typed"),
    [
        ("ja", "東京都交通局職員採用試験を受けた。", "交通局 職員 採用試験 東京都 交通"),
        ("ja", "ステンレスボトルケースを買う。", "ボトル ケース ステンレス"),
        ("ja", "朝は散歩と読みの練習をする。", "読み 散歩"),
        ("ja", "昨日は本を読んだ。", "読む 読んだ"),
        ("ja", "三月に第十二回の会で千五百円を払う。", "3月 第12回 1500円 1,500円 三月"),
        ("ja", "3月に2万5000人が来た。", "三月 二万五千人 25000人"),
        ("ja", "山﨑さんと黑澤さんが中國へ行く。", "山崎 黒沢 中国"),
        ("ja", "山崎さんと黒沢さん", "山﨑 黒澤"),
        ("zh", "南京市中医药研究所发布新药。", "中医药 研究所 南京 南京市 中医 新药"),
        ("zh", "請回覆這封信，我不太瞭解。", "回复 了解"),
        ("zh", "我睡不着，也没有回复。", "睡不著 回覆"),
        ("zh", "二〇二四年三月共有两千人。", "2024年 3月 2000人"),
        ("zh", "新款Pixel8支持Wi-Fi和USB-C。", "Pixel pixel8 8 WiFi wi-fi Fi usb USB-C"),
        ("zh", "用WiFi看COVID19的报告，再学C++。", "Wi-Fi COVID-19 covid c++"),
        ("zh", "等了3小时，试用期三个月，来了2个人。", "三小时 3个月 两个人"),
        ("zh", "花了一万五，有1.5万人，投资3.5亿元。", "15000 一万五千人 三亿五千万 亿元"),
        ("zh", "03月05日达到三万亿元", "3月5日 3万亿元"),
        ("zh", "型号0\u0301a.bc", "a.bc"),
        ("zh", "這個計畫是甚麼", "计划 什么"),
        ("ja", "3社が500円で3種類のゴミ箱を売る。", "三社 五百円 三種類 箱"),
        ("ja", "iPad9AirMaxにiOS17.2とNode.jsを入れる", "Air max iOS17 nodejs Node.js"),
        ("yue", "佢哋聽日去香港大學。", "香港 大学 聽日"),
        ("th", "ฉันดื่มน\u0e49\u0e4d\u0e32เเข็ง ๑๒ แก้ว", "น้ำ แข็ง 12"),
        ("th", "ฉันดื่มน้ำ 12 แก้ว", "น\u0e4d\u0e49\u0e32 ๑๒ เเก้ว"),
        ("lo", "ດື່ມນ\u0ec9\u0ecd\u0eb2 ໑໒ ຈອກ", "ນ\u0ec9\u0eb3 12"),
        ("km", "ខ្ញុំ\u200bស\u17d2ដាប់ ១២ ដង", "ស\u17d2តាប់ 12"),
        ("my", "စျေးမှာ ၁,၅၀၀ ကျပ်", "ဈေး 1500"),
        ("bo", "རྒྱལ་པོའི་ལོ་༢༠་", "རྒྱལ་པོ་ རྒྱལ་པོ 20"),
    ],
)
def test_what_is_there_is_found(name, text, typed):
    for model in (name, "auto"):
        assert [word for word in typed.split() if not finds(model, text, word)] == []


@pytest.mark.parametrize(
    ("name", "text", "typed"),
    [
        ("ja", "東京で会う", "京都"),
        ("zh", "三月", "13月"),
        ("zh", "学C语言", "C++"),
        ("zh", "1.5米", "15米"),
        ("zh", "等3-5天", "35天"),
        ("zh", "等三四天", "34天"),
        ("auto", "这是联合国", "连合"),
    ],
)
def test_what_is_not_there_is_not(name, text, typed):
    assert not finds(name, text, typed)


def test_a_query_in_han_alone_finds_either_language():
    documents = [
        "京都大学で経済学の在庫管理を学ぶ。",
        "他在京都大学研究经济学。",
        "佢喺京都大學讀經濟學。",
    ]
    for typed in ("京都大学", "京都大學", "経済学", "经济学", "大学", "京都"):
        assert all(finds("auto", text, typed) for text in documents), typed
    assert all(finds("auto", documents[0], typed) for typed in ("在庫管理", "在庫"))


def test_queries_leave_out_what_says_little():
    ja, zh, th = (partial(toy_model(name).terms, mode="query") for name in ("ja", "zh", "th"))
    assert zh("北京的天气怎么样？") == ["北京", "天气"]
    assert ja("図書館はどこにありますか") == ["図書館", "有る"]
    assert th("แมวของใคร") == ["แมว"]
    assert (zh("的"), zh("为什么") != [], ja("から"), ja("。"), zh("")) == (
        ["的"],
        True,
        ["から"],
        [],
        [],
    )
    assert toy_model("auto").terms("这是谁的？แมว", mode="query") == ["แมว"]


def test_offsets_and_parts_of_speech():
    text = "ｶﾞｲﾄﾞ。三月在𠮷林用Wi-Fi และน\u0e49\u0e4d\u0e32"
    terms = toy_model("auto").terms(text, mode="index", offsets=True)
    shown = {term: text[start:end] for term, start, end in terms}
    assert [shown[term] for term in ("ガイド", "3", "wifi", "น้ำ")] == [
        "ｶﾞｲﾄﾞ",
        "三",
        "Wi-Fi",
        text[-4:],
    ]
    for mode in ("index", "query"):
        assert toy_model("zh").terms("我喜欢音乐", mode=mode, pos=["NOUN"]) == ["音乐"]


def test_a_users_normal_form_is_a_term():
    zh = toy_model("zh").with_words([{"word": "番茄", "norm": "西红柿"}])
    assert set(zh.terms("番茄", mode="query")) <= set(zh.terms("我买了番茄", mode="index"))
    assert "西红柿" in zh.terms("我买了番茄", mode="index")


@pytest.mark.parametrize("force", [True, False])
def test_a_users_word_is_still_found_by_its_parts_and_in_old_kanji(force):
    ja = toy_model("ja").with_words(
        ["青空ボトルの歌", {"word": "髙﨑屋", "norm": "タカサキヤ"}], force
    )
    indexed = set(ja.terms("髙﨑屋で青空ボトルの歌を聞く", mode="index"))
    assert {"タカサキヤ", "高崎", "ボトル", "青空"} <= indexed


def in_han(number):
    """As Japanese writes it, without a 零 for a missing place."""
    for size, unit in ((10**8, "億"), (10**4, "万"), (1000, "千"), (100, "百"), (10, "十")):
        if number >= size:
            return in_han(number // size) + unit + in_han(number % size)
    return " 一二三四五六七八九"[number].strip()


@given(st.integers(1, 10**12 - 1))
def test_a_number_has_one_term_however_it_is_typed(number):
    for typed in (in_han(number), f"{number:,}", str(number)):
        assert toy_model("ja").terms(f"{typed}円", mode="query") == [str(number), "円"], typed
        assert str(number) in toy_model("ja").terms(f"約{typed}円だ", mode="index"), typed


PIECES = [
    *"三十万第月的在庫 ,.-+#Ⅲ๑เ\u0e4d\u0e32\u200b",
    "Wi",
    "15",
    "ボトル",
    "图书馆",
    "แมว",
    "ཁྱི་",
]


@pytest.mark.parametrize("name", ["ja", "zh", "th", "bo", "auto", "tagger", *METHODS])
@given(text=st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | toy.awkward_text)
def test_any_text_has_terms_with_places_and_finds_itself(name, text):
    model = toy_model(name)
    for mode in ("index", "query"):
        placed = model.terms(text, mode=mode, offsets=True)
        assert [term for term, _, _ in placed] == model.terms(text, mode=mode)
        assert all(term and 0 <= start < end <= len(text) for term, start, end in placed)
    if name != "auto":  # where another member may cut the query
        assert set(model.terms(text, mode="query")) <= set(model.terms(text, mode="index"))


@pytest.mark.parametrize("piece", ["1", "一", "a-", "a1", "1,000", "万", "1万", "ア", "图书", "ก"])
def test_long_runs_give_few_terms(piece):
    text = piece * 50_000
    for name, mode in [("zh", "index"), ("zh", "query"), ("ja", "index"), ("ja", "query")]:
        assert sum(map(len, toy_model(name).terms(text, mode=mode))) < 30 * len(text)


def test_grains_give_the_same_terms():
    text = "".join(random.Random(0).choices([*toy.NOUNS, *toy.PARTICLES], k=40_000))
    for fine in ("ja", "zh"):
        terms = [toy_model(name).terms(text, mode="index") for name in (fine, f"{fine}-coarse")]
        assert terms[0] == terms[1]


def test_the_command_and_columns(cli):
    import datasets

    zh, texts = toy_model("zh"), ["三月的图书馆", None, ""]
    for mode in ("index", "query"):
        expected = [zh.terms(texts[0], mode=mode), None, []]
        for flags in (["--terms", "--mode", mode], ["--mode", mode]):
            assert cli("segment", "-m", "zh", *flags, stdin=texts[0]).out.split() == expected[0]
        for fields in ((), ["pos"]):
            table = zh.segment_arrow(pa.array(texts), fields=fields, mode=mode)
            assert table.column_names == ["words", *fields, "terms"]
            assert table["terms"].to_pylist() == expected
            assert table["words"][0].as_py() == zh.segment(texts[0])
            rows = datasets.Dataset.from_dict({"text": texts})
            stream = datasets.IterableDataset.from_generator(partial(iter, list(rows)))
            for one in (rows, stream):
                added = tokenizer_ext.segment_dataset(one, zh, fields=fields, mode=mode)
                assert [row["terms"] for row in added] == expected
    with pytest.raises(
        spacy_ws.InputError, match="unknown mode 'search'; choose from index, query"
    ):
        zh.terms("猫", mode="search")


def test_reported_cases(data):
    path = data.parent / "cases/labels-and-terms.jsonl"
    if not path.exists():
        pytest.skip("no cases folder beside the data folder")
    for case in map(json.loads, path.read_text("utf-8").splitlines()):
        for typed in case.get("finds", ()):
            assert finds(case["model"], case["text"], typed), typed


@pytest.mark.parametrize(
    ("name", "questions", "least_rank", "treebank", "least_found"),
    [
        ("zh", "zh-simplified", 98.3, "zh/gsdsimp-dev.conllu", 99.7),
        ("ja", "ja", 91.5, "ja/gsd-dev.conllu", 99.5),
    ],
)
def test_ranking_and_finding(data, name, questions, least_rank, treebank, least_found):
    assert search(data / f"retrieval/{questions}.jsonl.xz", modes(name))[0] >= least_rank
    assert share_found(data / treebank, modes(name)) >= least_found


@pytest.mark.parametrize("name", ["bo", "auto", "zh", "lm"])
@given(text=st.lists(st.sampled_from([*"་༌།0༢a 山\u0f72", "ཁྱི", "རྒྱལ་པོ"]), max_size=6).map("".join))
@example(text="0་")
def test_offsets_do_not_change_tibetan_terms(name, text):
    for mode in (None, "index", "query"):
        placed = toy_model(name).terms(text, mode=mode, offsets=True)
        assert toy_model(name).terms(text, mode=mode) == [term for term, _, _ in placed]
