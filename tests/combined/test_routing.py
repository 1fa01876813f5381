"""Which member gets which stretch."""

from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.combined.routing.section import RoutingSection
from spacy_ws.engine.segmenter import model_of
from spacy_ws.text.han import STEPS_IN_A_NAT, evidence_rows
from tests import toy
from tests.conftest import toy_model


def shown(model, text):
    return "".join(f"<{code}>{text[start:end]}" for code, start, end in model.languages(text))


@pytest.mark.parametrize(
    "marked",
    [
        "<ja>日銀総裁辞任会見",
        "<ja>関西電力株主総会",
        "<ja>高速道路通行止",
        "<ja>株式会社",
        "<zh>央行行长出席记者会",
        "<zh>我今天沒有時間，明天再說吧。",
        "<zh>你吃飯了嗎？我好想睡覺啊。",
        "<yue>我今日唔得閒，聽日先講啦。",
        "<yue>你而家去邊度",
        "<yue>政府嘅教育政策影響社會發展。",
        "<yue>佢哋喺度食紧饭",
        "<zh>优の良品的糖果很好吃",
        "<zh>她对我说<ja>ありがとう<zh>就走了。",
        "<zh>我們昨天看了<ja>《風の谷を歩く》<zh>這部電影。",
        "<ja>中国語では<zh>「谢谢」<ja>と言います。",
        "<ja>中国語で<zh>「我们很喜欢这个」<ja>と言います。",
        "<zh>電影<ja>《雲と少年の夏休み》<zh>是他的作品。",
        "<zh>寿司<ja>（すし）<zh>是日本料理。",
        *[
            "<zh>左键",
            "<zh>驱动程序",
            "<zh>信用卡分期付款",
            "<zh>請勿靠近月台邊緣",
            "<ja>本件に係る",
        ],
        *["<ja>利用規約", "<ja>個人情報保護方針", "<ja>2031年4月5日"],
        "<ja>五月に國語學會の總會で話をした",
        "<ja>舊圖書館で會議を",
        "<zh>日语的<ja>飲み物<zh>是饮料。",
        "<zh>她带了<ja>お弁当<zh>过来。",
        "<zh>老师教了<ja>走る<zh>这个动词。",
        "<zh>我们在读<ja>猫の恩返し<zh>这本书。",
        "<ja>雨だ。<zh>《论语》是一本书。<ja>「学生」と書く。",
        "<ja>「行くよ。」<zh>「我们走吧。」",
        "<km>១២\u200b៣។",
        "<th>สวัสดี<km>\u200bទៅ",
        "<ja>うれしい(๑>◡<๑)です",
        "<ja>タイ語で<th>สวัสดี<ja>と言う",
        "<ja>明日は晴れる。<zh>明天的天气怎么样？<yue>聽日唔會落雨喎。<ja>そうですか。",
        "<zh>这个价格太贵了 <ja>この値段は高い",
        "<zh>这个问题我们明天再讨论，<ja>それでは失礼します",
        "<ja>彼は「行く。」<th>น.ส.มาลีไปแล้ว <ja>2020年のことだ。",
        "<th>ราคา 100 <lo>ລາຄາ 200 <km>តម្លៃ៣០០។<my>ဈေး ၄၀၀။ <bo>རིན་གོང་། <zh>3.5元钱",
        "<km>ទៅផ្សារ។ <th>(ไปตลาด)",
        "<th>ก",
        "<ja>only Latin, 한국어 and 123",
    ],
)
def test_stretches(marked):
    text = "".join(part.partition(">")[2] for part in marked.replace("◡<", "◡\0").split("<"))
    assert shown(toy_model("auto"), text.replace("\0", "<")) == marked


def test_an_earlier_member_wins_a_doubtful_case_and_no_other():
    for first, second in [("ja", "zh"), ("zh", "ja"), ("yue", "zh"), ("zh", "yue")]:
        for word in ("山", "学生", "世界", "文化"):
            assert shown(spacy_ws.combine([first, second]), word) == f"<{first}>{word}"
    assert shown(spacy_ws.combine(["zh", "ja"]), "駅前商店街") == "<ja>駅前商店街"
    assert shown(spacy_ws.combine(["yue", "zh"]), "這是他們的書") == "<zh>這是他們的書"
    assert shown(spacy_ws.combine(["th", "zh"]), "東京へ行きます") == "<zh>東京へ行きます"
    mine = toy_model("pointwise").with_words(["猫が"])
    assert spacy_ws.combine([mine, "ja"]).segment("猫が好き")[0] == "猫が"
    assert spacy_ws.combine(["ja", mine]).segment("猫が好き")[0] == "猫"


def test_a_model_of_another_script_gets_its_runs():
    korean = spacy_ws.train("lm", toy.in_words("고양이 물고기 먹다 학교 가다".split(), 50))
    both = spacy_ws.combine(["ja", korean])
    assert shown(both, "猫は고양이먹다だ") == "<ja>猫は<xx>고양이먹다<ja>だ"
    assert both.segment("고양이먹다") == ["고양이", "먹다"]


@pytest.mark.parametrize("force", [True, False])
def test_no_stretch_ends_inside_a_user_word(force):
    text, word = "我想买แมวカフェ这个牌子的东西", "แมวカフェ"
    assert word in toy_model("auto").with_words([word]).segment(text)
    stretches = toy_model("auto").with_words([word], force).languages(text)
    assert any(word in text[start:end] for _, start, end in stretches)
    assert word in spacy_ws.combine([toy_model("th").with_words([word]), "auto"]).segment(text)


PIECES = [
    *toy.THAI,
    *(word for words in toy.WORDS_OF.values() for word in words),
    *"这们説。「」\u200b",
]
mixed_text = st.lists(st.sampled_from([*PIECES, *toy.PIECES]), max_size=14).map("".join)


@pytest.mark.parametrize("name", ["auto", "auto-coarse"])
@given(text=mixed_text | toy.awkward_text)
def test_each_stretch_comes_out_as_its_own_model_gives_it(name, text):
    auto, stretches = toy_model(name), toy_model(name).languages(text)
    edges = [edge for _, *span in stretches for edge in span]
    assert [0, *edges][::2] == [*edges, len(text)][::2]
    assert all(start < end for _, start, end in stretches)
    assert all(left[0] != right[0] for left, right in pairwise(stretches))
    tokens, terms = [], []
    for code, start, end in stretches:
        member = toy_model(
            code + "-coarse" * (name == "auto-coarse" and code in ("ja", "zh", "th"))
        )
        own = text[start:end]
        tokens += [t._replace(start=t.start + start, end=t.end + start) for t in member.tokens(own)]
        terms += [(term, a + start, b + start) for term, a, b in member.terms(own, offsets=True)]
    assert auto.tokens(text) == tokens
    assert auto.spans(text) == [(token.start, token.end) for token in tokens]
    assert auto.terms(text, offsets=True) == terms
    assert auto.terms(text) == [term for term, _, _ in terms]
    assert "".join(written for written, _ in auto.furigana(text)) == text


@given(
    runs=st.lists(st.text("駅経这们佢唔山的會関", min_size=1, max_size=2), min_size=1, max_size=5),
    seam=st.sampled_from([("\n", 2), (" ", 5), ("・", 9)]),
)
def test_the_choice_among_han_languages_has_the_best_score(runs, seam):
    auto, (sign, nats) = toy_model("auto"), seam
    table = np.reshape(model_of(auto).get(RoutingSection).evidence, (-1, 2)).astype(int)
    odds = [
        dict(zip(("ja", "yue", "zh"), [*table[evidence_rows(run)].sum(axis=0), 0], strict=True))
        for run in runs
    ]
    later = {"ja": 0, "zh": 6, "yue": 12}

    def score(codes):
        switches = sum(nats * STEPS_IN_A_NAT + later[b] for a, b in pairwise(codes) if a != b)
        return sum(map(dict.get, odds, codes)) - later[codes[0]] - switches

    code_at = [code for code, a, b in auto.languages(sign.join(runs)) for _ in range(a, b)]
    starts = np.cumsum([0, *(len(run) + 1 for run in runs[:-1])])
    assert score([code_at[at] for at in starts]) == max(
        map(score, product(later, repeat=len(runs)))
    )


@pytest.mark.parametrize("piece", ["猫と แมว", "山", "山，", "这们あい", "ก.", "ເເ\u200b", "山1"])
def test_long_texts(piece):
    text, auto = piece * 30_000, toy_model("auto")
    assert "".join(token.text for token in auto.tokens(text)) == "".join(text.split())


def test_stray_text_in_training_takes_no_script_from_the_model_for_it():
    corpus = [*toy.in_words(toy.WORDS_OF["lo"], 20), *toy.in_words([*toy.THAI, "山"], 3)]
    mine = spacy_ws.train("pointwise", corpus, base="lo")
    assert shown(spacy_ws.combine([mine, "auto"]), "ແມວ แมว 这个") == "<lo>ແມວ <th>แมว <zh>这个"
    assert shown(spacy_ws.combine(["ja", mine]), "猫 แมว") == "<ja>猫 <lo>แมว"
