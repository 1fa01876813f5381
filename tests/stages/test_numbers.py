"""Japanese numbers, their counters and their sound changes."""

import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from model_build.ja import counters
from spacy_ws.engine.segmenter import with_sections
from spacy_ws.stages.kana.building import Readings, build
from spacy_ws.stages.kana.counting import Style
from tests.conftest import toy_model

DIGITS = "ゼロ イチ ニ サン ヨン ゴ ロク ナナ ハチ キュウ".split()
CHANGES = {
    "サンヒャク": "サンビャク",
    "ロクヒャク": "ロッピャク",
    "ハチヒャク": "ハッピャク",
    "サンセン": "サンゼン",
    **{
        f"{a}{b}{c}": f"{a}ッ{c}"
        for a, b in ["イチ", "ハチ"]
        for c in ["セン", "チョウ", "ケイ", "テン"]
    },
    **{f"ジュウ{c}": f"ジュッ{c}" for c in ["チョウ", "ケイ", "テン"]},
    **{f"{a}クケイ": f"{a}ッケイ" for a in ["ロ", "ャ"]},
    "ゼロテン": "レイテン",
}


@cache
def by_rules():
    """Without weights, it takes each counter's first style."""
    return with_sections(toy_model("ja"), build(Readings(counters.styles(), counters.cues()), 1))


def read(model, text):
    return "".join(t.text if t.reading is None else t.reading for t in model.tokens(text))


def plain_name(number):
    name = ""
    for power, myriad in reversed(list(enumerate(["", "マン", "オク", "チョウ", "ケイ"]))):
        group = number // 10_000**power % 10_000
        for digit, place in zip(f"{group:04}", ["セン", "ヒャク", "ジュウ", ""], strict=True):
            is_silent = digit == "1" and place and not (group == 1000 and power)
            is_silent = is_silent and not (place == "セン" and name)
            name += (DIGITS[int(digit)] * (not is_silent) + place) * (digit != "0")
        name += myriad * (group > 0)
    return name or DIGITS[0]


def with_changes(name):
    for plain, changed in CHANGES.items():
        name = name.replace(plain, changed)
    return name


def apart(digits):
    return "".join(DIGITS[int(digit)] for digit in digits)


numbers = st.text("00011368294", min_size=1, max_size=20).map(int)


@given(numbers, st.text("0123456789", max_size=4), st.booleans())
def test_stage_matches_plain_statement(number, fraction, has_commas):
    text = (f"{number:,}" if has_commas else str(number)) + f".{fraction}" * bool(fraction)
    wanted = with_changes(plain_name(number) + "テン" * bool(fraction)) + apart(fraction)
    assert read(by_rules(), text) == wanted


@given(numbers.filter(lambda number: number > 0))
def test_a_counter_matches_plain_statement(number):
    wanted = with_changes(plain_name(number)) + "ホン"
    wanted = re.sub("(?<=イ|ハ)チホン|(?<=ロ|ャ)クホン|(?<=ジュ)ウホン", "ッポン", wanted)
    wanted = re.sub("(?<=サン|セン|ゼン|マン)ホン", "ボン", wanted)
    assert read(by_rules(), f"{number}本") == wanted


NUMBERS = """
    五〇〇メートル ゴヒャクメートル, 二〇〇〇 ニセン, 二・五倍 ニテンゴバイ,
    一、〇〇〇円 セン、エン,
    数十本 スウジュッポン, 何百回 ナンビャッカイ, 二三人 ニサンニン, 一二月 ジュウニガツ,
    五月二三日 ゴガツニジュウサンニチ, 6月2日(火) ロクガツフツカ(カ), 7日（土） ナノカ（ド）,
    1人 ヒトリ, ２人 フタリ, 11人 ジュウイチニン, 四人 ヨニン, 3本 サンボン, 6匹 ロッピキ,
    8分 ハップン, 20歳 ハタチ, 二十歳 ハタチ, 21歳 ニジュウイッサイ, 4月1日 シガツツイタチ,
    9月20日 クガツハツカ, 二月二十四日 ニガツニジュウヨッカ, 三百 サンビャク,
    三百本 サンビャッポン, 何百 ナンビャク, 1,500円 センゴヒャクエン, 3.14 サンテンイチヨン,
    0.5 レイテンゴ, 10時半 ジュウジハン, 0時 レイジ, 二〇二四年 ニセンニジュウヨネン,
    3万5000人 サンマンゴセンニン, 1000万 イッセンマン, 8兆 ハッチョウ, 1.5億 イッテンゴオク,
    4年度 ヨネンド, 3日間 ミッカカン, 1ヶ月 イッカゲツ, 9つ ココノツ, 数十 スウジュウ,
    50% ゴジュッパーセント, 5km ゴキロメートル, 3分の1 サンブンノイチ, 1カップ イチカップ,
    10トン ジュットン, 2024年04月09日 ニセンニジュウヨネンシガツココノカ, 3本部 サンホンブ,
    1914-1918 センキュウヒャクジュウヨン-センキュウヒャクジュウハチ
"""
CODES = """
    500-1000円 ゴヒャク-センエン, 携帯が500ドル ケイタイガゴヒャクドル,
    レコードは500 レコードハゴヒャク,
    +200000000円 +ニオクエン, 0120-111-222(10時) ゼロイチニゼロ-イチイチイチ-ニニニ(ジュウジ),
    03-1234-5678 ゼロサン-イチニサンヨン-ゴロクナナハチ, 〒530-8201 〒ゴサンゼロ-ハチニゼロイチ,
    007 ゼロゼロナナ, +81-3-1234-5678 +ハチイチ-サン-イチニサンヨン-ゴロクナナハチ,
    暗証番号は4821です アンショウバンゴウハヨンハチニイチデス, 電話は100台 デンワハヒャクダイ,
    2-14-10 ニ-ジュウヨン-ジュウ
"""
NO_NUMBERS = """
    一般 イッパン, 千葉 チバ, 九州 キュウシュウ, 万が一 マンガイチ, 五十嵐さん イガラシサン,
    八百屋 ヤオヤ, 十分に寝た ジュウブンニネタ, 京都 キョウト, 数を数える カズヲカゾエル
"""


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
def test_bundled_numbers(name):
    pairs = dict(map(str.split, re.split(r",\s", ", ".join([NUMBERS, CODES, NO_NUMBERS]))))
    assert {text: read(toy_model(name), text) for text in pairs} == pairs


def test_a_space_may_part_a_number_and_its_counter(ja):
    assert read(ja, "3 本と 4 月") == "サンボントシガツ"
    assert read(ja, "3\n本") == "サンホン"


def test_a_cue_reaches_over_a_space_but_not_a_line_break(ja):
    assert read(ja, "番号 482") == "バンゴウヨンハチニ"
    assert read(ja, "番号\n482") == "バンゴウヨンヒャクハチジュウニ"


def test_circles_alone_are_no_number(ja):
    assert "ゼロ" not in read(ja, "〇〇県の○月○日")


def test_each_token_has_its_share(ja):
    assert [token.reading for token in ja.tokens("6本")] == ["ロッ", "ポン"]


@pytest.mark.parametrize("digit", ["7", "七"])
def test_a_number_too_large_to_name_is_read_digit_by_digit(ja, digit):
    assert read(ja, digit * 21) == "ナナ" * 21
    assert read(ja, digit * 100_000 + "本") == "ナナ" * 100_000 + "ホン"


@pytest.mark.parametrize(
    ("styles", "message"),
    [
        (lambda: counters.styles()[1:], "must start with"),
        (lambda: [*counters.styles(), Style("本", "ホン", ["ロッポン"])], "no sound change"),
        (lambda: [*counters.styles(), Style("本", "hon")], "not in Katakana"),
    ],
)
def test_a_bad_rule_is_refused(styles, message):
    with pytest.raises(spacy_ws.InputError, match=message):
        build(Readings(styles()), 1)
