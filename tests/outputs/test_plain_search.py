"""The compiled terms for search, against their plain statement."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.conftest import toy_model
from tests.outputs.plain_search import amount, index_terms, query_terms

NUMBERS = "3 03 17.2 1,500 2万5000 1.5万 三 十二 三百五 二万五千 三万亿 三四 万一 二〇二四".split()
LATIN = "Wi-Fi USB-C ProMax iOS Node.js C++ a-b-c x".split()
WORDS = {
    "zh": "南京 市 中医药 研究所 圖書館 的 了 是 什么 在 山 水 大 好 第 年 个 人 元 ，",
    "ja": "東京 都 交通局 採用試験 山﨑 黑澤 の は 何 どこ 読んだ 見る ゴミ箱 ステンレス ボトル "
    "ケース 第 回 円 丁目 月 、 申し込み 書 待合せ",
    "th": "โรงเรียน นัก ภาษา ไทย และ ของ อะไร แมว ตา กลม",
}


@st.composite
def texts(draw):
    language = draw(st.sampled_from(list(WORDS)))
    word = st.sampled_from([*WORDS[language].split(), " "]) | st.sampled_from(
        WORDS[language].split()
    )
    # A word follows each number, so that two never run together.
    extra = st.sampled_from(NUMBERS[:4] if language == "th" else NUMBERS)
    pieces = st.tuples(st.just("") | st.sampled_from(LATIN), st.just("") | extra, word) | word
    return language, "".join(map("".join, draw(st.lists(pieces, max_size=8))))


@given(texts())
@example(("ja", "交通局の採用試験はどこ"))
@example(("zh", "第三百五个人"))
@example(("zh", "三百五元的Wi-Fi"))
def test_a_query(case):
    model, text = toy_model(case[0]), case[1]
    expected = query_terms(model, text)
    assert model.terms(text, mode="query", offsets=True) == expected
    assert model.terms(text, mode="query") == [term for term, _, _ in expected]


@given(texts())
@example(("ja", "ぱそこんとかめらを見る"))
def test_an_index(case):
    """A borrowed term is left out where it would repeat a recent one."""
    model, text = toy_model(case[0]), case[1]
    own, borrowed = index_terms(model, text)
    found = model.terms(text, mode="index", offsets=True)
    assert set(found) - borrowed == own - borrowed
    assert own <= set(found)
    assert {term for term, _, _ in borrowed} <= {term for term, _, _ in found}
    assert model.terms(text, mode="index") == [term for term, _, _ in found]


@pytest.mark.parametrize(
    ("number", "value"),
    [("二万五千", "25000"), ("1.5万", "15000"), ("03", "3"), ("三四", None), ("万一", None)],
)
def test_the_statement_of_amounts(number, value):
    assert amount(number) == value
