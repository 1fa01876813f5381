"""Tokens and terms, in Python and from the command."""

import json
import pickle
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws import Token
from spacy_ws.engine.fields import FIELDS, POS_NAMES
from spacy_ws.text.languages import MODEL_NAMES
from tests import toy
from tests.conftest import toy_model


def labels(model, text, word):
    segmenter = toy_model(model) if isinstance(model, str) else model
    return next(token for token in segmenter.tokens(text) if token.text == word)._asdict()


@pytest.mark.parametrize(
    ("model", "text", "word", "expected"),
    [
        ("ja", "駅まで走った", "走っ", "VERB 動詞-一般 走る 走る ハシッ"),
        ("ja", "庭に猫がいた", "い", "VERB 動詞-非自立可能 いる 居る イ"),
        ("ja", "猫は寝る", "は", "ADP 助詞-係助詞 は は ハ"),
        ("ja", "旅のｶﾞｲﾄﾞです", "ｶﾞｲﾄﾞ", "NOUN 名詞-普通名詞-サ変可能 ガイド ガイド ガイド"),
        ("ja", "伊東さんに会う", "伊東", "PROPN 名詞-固有名詞-人名-姓 伊東 伊東 イトウ"),
        ("ja", "学校へ行った", "行っ", "VERB 動詞-非自立可能 行く 行く イッ"),
        ("ja", "調査を行った", "行っ", "VERB 動詞-一般 行う 行う オコナッ"),
        ("ja", "毎日勉強する", "勉強", "VERB 名詞-普通名詞-サ変可能 勉強 勉強 ベンキョウ"),
        ("ja", "勉強が好き", "勉強", "NOUN 名詞-普通名詞-サ変可能 勉強 勉強 ベンキョウ"),
        ("ja", "卵を１０個買う", "１０", "NUM 名詞-数詞 10 10 ジュッ"),
        ("ja", "今日も晴れ😀", "😀", "SYM 補助記号-一般 😀 😀 None"),
        ("ja", "本当？", "？", "PUNCT 補助記号-句点 ？ ？ None"),
        ("ja-coarse", "図書館へ行く", "図書館", "NOUN 名詞-普通名詞-一般 図書館 図書館 トショカン"),
        ("zh", "我們喜歡學習", "喜歡", "VERB VERB 喜歡 喜欢 xǐ huan"),
        ("zh", "你想吃什麼", "什麼", "PRON PRON 什麼 什么 shén me"),
        ("zh", "他是著名的作家", "著名", "ADJ ADJ 著名 著名 zhù míng"),
        ("zh-coarse", "我在圖書館看書", "圖書館", "NOUN NOUN 圖書館 图书馆 tú shū guǎn"),
        ("zh-coarse", "我要這個", "這個", "PRON PRON 這個 这个 zhè ge"),
        ("th", "ฉันกินข้าว", "กิน", "VERB VERB กิน กิน None"),
    ],
)
def test_bundled_fields(model, text, word, expected):
    assert " ".join(str(labels(model, text, word)[field]) for field in FIELDS) == expected


def test_words_that_the_lexicon_lacks():
    ja = toy_model("ja").with_words(["ｽﾞﾓﾝｶﾞ", "ＱＺＸ"])
    loanword = labels(ja, "大きなｽﾞﾓﾝｶﾞを食べた", "ｽﾞﾓﾝｶﾞ")
    assert loanword["tag"].startswith("名詞")
    assert [loanword[field] for field in FIELDS[2:]] == ["ズモンガ"] * 3
    assert [labels(ja, "ｑｚｘを使う", "ｑｚｘ")[f] for f in FIELDS[2:]] == ["qzx", "qzx", None]
    assert labels(ja, "おいしーーい！", "おいしーーい")["norm"] == "美味しい"
    assert labels("ja-coarse", "株式会社を作る", "株式会社")["reading"] == "カブシキガイシャ"


@pytest.mark.parametrize("name", [*MODEL_NAMES, "tagger", "nvbe", "lattice-projected"])
@given(text=toy.awkward_text)
def test_tokens_and_terms_agree_with_the_words(name, text):
    model = toy_model(name)
    tokens = model.tokens(text)
    assert [(token.start, token.end) for token in tokens] == model.spans(text)
    assert [token.text for token in tokens] == model.segment(text)
    of_every_token = () if "members" in model.info() else model.info().get("fields", ())
    for field in set(of_every_token) - {"reading"}:
        assert all(getattr(token, field) for token in tokens)
    terms = model.terms(text, offsets=True)
    assert [term for term, _, _ in terms] == model.terms(text)
    assert all(term and text[start:end].strip() for term, start, end in terms)


@given(
    st.lists(
        st.sampled_from([*"圖書館 图书 著名 看著 乾隆 的 WiFi ΟΔΟΣ 𠮷 㑮 Ⅲ ， 12".split(), " "])
    )
)
def test_the_short_cut_to_chinese_terms_agrees_with_the_long_way(pieces):
    zh, text = toy_model("zh"), "".join(pieces)
    assert zh.terms(text) == zh.terms(text, pos=filter(None, POS_NAMES))


def test_each_line_of_a_text_is_tagged_as_it_would_be_alone(ja):
    lines = ["雨で", "はいった", "そうだ"] * 200
    apart = [token[3:] for line in lines for token in ja.tokens(line)]
    assert [token[3:] for token in ja.tokens("\r\n".join(lines))] == apart


def test_a_field_that_the_model_lacks_is_none():
    assert toy_model("lm").tokens("猫") == [Token("猫", 0, 1, None, None, None, None, None)]
    assert toy_model("lattice-projected").tokens("猫") == [Token("猫", 0, 1, tag="N")]
    assert toy_model("lm").terms("ＡＢと猫。") == ["ab", "と", "猫"]
    for call in (lambda m: m.tag("猫"), lambda m: m.terms("猫", pos=["NOUN"])):
        with pytest.raises(spacy_ws.InputError, match="train tagger"):
            call(toy_model("lm"))


def test_user_words_bring_labels(ja):
    name = {"word": "星空ペイ", "tag": "名詞-固有名詞-一般", "reading": "ほしぞらぺい"}
    split = {"word": ("青", "空港"), "tag": "地名", "reading": ["セイ", "クーコー"]}
    mine = ja.with_words([name, split]).with_words([{"word": "バズっ", "lemma": "バズる"}])
    mine = pickle.loads(pickle.dumps(mine))
    assert mine.tokens("星空ペイ")[0][3:] == (
        "PROPN",
        name["tag"],
        "星空ペイ",
        "星空ペイ",
        "ホシゾラペイ",
    )
    assert [t[3:5] + t[7:] for t in mine.tokens("青空港")] == [
        ("PROPN", "地名", "セイ"),
        ("PROPN", "地名", "クーコー"),
    ]
    assert mine.tokens("空港") == ja.tokens("空港")
    assert mine.terms("バズった")[0] == "バズる"


def test_labelled_hints_match_as_hints_do_in_either_grain():
    words = [
        {"word": "Star Pay", "pos": "PROPN"},
        {"word": "云杉笔记", "tag": "nz", "norm": "云杉"},
    ]
    for name in ("zh", "zh-coarse"):
        hinted = toy_model(name).with_words(words, force=False)
        assert labels(hinted, "请用STAR PAY。", "STAR PAY")["tag"] == "PROPN"
        found = labels(hinted, "打開雲杉筆記。", "雲杉筆記")
        assert (found["pos"], found["tag"], found["norm"]) == ("PROPN", "nz", "云杉")
    forced = toy_model("lm").with_words([{"word": "IT", "tag": "x"}])
    assert [token.tag for token in forced.tokens("IT it")] == ["x", None]


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ({"tag": "N"}, "has 'word'"),
        ({"word": "猫", "yomi": "ネコ"}, "any of pos, tag"),
        ({"word": "猫", "pos": "noun"}, "no universal part of speech"),
        ({"word": "猫", "lemma": 3}, "needs a str"),
        ({"word": ("猫", "と"), "reading": "ネコト"}, "for each piece"),
        ({"word": "猫", "reading": "ネ" * 5000}, "too long"),
    ],
)
def test_wrong_labels(word, cause):
    with pytest.raises(spacy_ws.InputError, match=cause):
        toy_model("lm").with_words([word])


def test_terms():
    zh, ja = toy_model("zh"), toy_model("ja")
    assert zh.terms("去圖書館，用WiFi！") == ["去", "图书", "馆", "图书馆", "用", "wifi"]
    assert toy_model("zh-coarse").terms("去图书馆") == zh.terms("去图书馆")
    assert set(zh.terms("图书")) <= set(zh.terms("圖書館")) <= set(zh.terms("他在图书馆"))
    assert ja.terms("犬が 走った。", pos={"NOUN", "VERB"}, offsets=True) == [
        ("犬", 0, 1),
        ("走る", 3, 5),
    ]
    assert zh.terms("我在图书馆看报纸", pos="NOUN") == ["图书", "图书馆", "报纸"]
    assert zh.terms("Ⅱ型5㎏☆") == zh.terms("II 型5 kg") == ["ii", "型", "5", "kg"]
    assert ja.terms("犬", pos=[]) == ja.terms("、。 ") == []
    with pytest.raises(spacy_ws.InputError, match="'名詞' is no universal"):
        ja.terms("犬", pos=["名詞"])


def test_fields_in_jsonl_and_conllu_read_back(cli, write):
    words = write(
        "words.tsv", "word\ttag\tlemma\treading\nA|B\\|C\tN\t\t\nStar Pay\t名 詞\ts p\tス\\ ター\n"
    )
    arguments = "segment", "-m", "ja", "--words", words, "--fields", ",".join(FIELDS), "--format"
    text = "犬がStar Payで走った。\n"
    row = json.loads(cli(*arguments, "jsonl", stdin=text).out)
    assert list(row) == ["text", "words", *FIELDS]
    assert [row[field][4] for field in FIELDS] == ["VERB", "動詞-一般", "走る", "走る", "ハシッ"]
    conllu = cli(*arguments, "conllu", stdin=text).out
    assert (
        "5\t走っ\t走る\tVERB\t動詞-一般\t_\t_\t_\t_\tNorm=走る|Reading=ハシッ|SpaceAfter=No\n"
        in conllu
    )
    files = write("a.conllu", conllu), write("a.jsonl", json.dumps(row))
    scores = json.loads(cli("evaluate", files[0], "--predicted", files[1], "--json").out)
    assert [scores[f"{field}_f1"] for field in FIELDS] == [1, pytest.approx(6 / 7), 1, 1, 1]


def test_without_fields_the_output_has_no_labels(cli):
    arguments = "segment", "-m", "ja", "--format"
    assert cli(*arguments, "jsonl", stdin="猫").out == '{"text": "猫", "words": ["猫"]}\n'
    assert "1\t猫" + "\t_" * 8 + "\n" in cli(*arguments, "conllu", stdin="猫").out


def test_terms_and_mistakes_in_the_command(cli):
    assert cli("segment", "-m", "zh", "--terms", stdin="圖書館。\n。\n").out == "图书 馆 图书馆\n\n"
    row = cli("segment", "-m", "ja", "--terms", "--format", "jsonl", stdin="走った").out
    assert json.loads(row) == {"text": "走った", "words": ["走っ", "た"], "terms": ["走る", "た"]}
    lacking = cli("segment", "-m", "th", "--fields", "reading", "--format", "jsonl", stdin="กิน")
    assert json.loads(lacking.out)["reading"] == [None]
    assert "gives no reading" in lacking.err
    for arguments, cause in [
        (["--fields", "pos"], "needs --format"),
        (["--fields", "yomi", "--format", "jsonl"], "unknown field 'yomi'"),
        (["--terms", "--format", "conllu"], "overlap"),
    ]:
        assert cause in cli("segment", "-m", "ja", *arguments).error


def test_a_word_counts_only_if_it_is_cut_and_labelled_right():
    gold = {
        "words": ["猫", "と", "テレビカメラ", "見る"],
        "tags": ["N", "V", "N", "V"],
        "readings": ["", "と", "", "ケン"],
    }
    scores = spacy_ws.evaluate(toy_model("tagger"), [gold])
    assert [scores[f"{field}_f1"] for field in FIELDS] == [
        None,
        pytest.approx(4 / 9),
        None,
        None,
        0.5,
    ]
    assert spacy_ws.evaluate(toy_model("tagger"), [gold | {"tags": list("abcV")}])["tag_f1"] is None


def test_segmenting_opens_no_annotation_and_tokens_need_no_numpy():
    program = """
import sys, spacy_ws
names = "stages.tagger._tagger", "stages.pinyin._pinyin", "outputs.terms._terms"
labellers = {f"spacy_ws.{name}" for name in names}
zh = spacy_ws.load("zh-coarse")
zh.segment("山")
assert not labellers & sys.modules.keys(), labellers & sys.modules.keys()
zh.tokens("山"), zh.terms("山")
assert labellers <= sys.modules.keys() and "numpy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    ("text", "noun"), [("店のおすすめです。", "おすすめ"), ("お持ち帰りできます。", "お持ち帰り")]
)
def test_a_noun_that_ends_in_a_verb_is_its_own_lemma(text, noun):
    assert (noun, noun) in [
        (one.text, one.lemma) for one in spacy_ws.load("ja-coarse").tokens(text)
    ]


def test_a_thai_compound_has_the_part_of_speech_of_its_head():
    assert spacy_ws.load("th-coarse").tag("ลูกค้าเดินทาง") == [("ลูกค้า", "NOUN"), ("เดินทาง", "VERB")]
