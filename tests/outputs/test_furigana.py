"""Readings over kanji, numbers and Chinese characters."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from tests.conftest import toy_model
from tests.stages.test_kana import mixed_texts


def shown(model, text):
    pieces = model.furigana(text)
    assert "".join(piece for piece, _ in pieces) == text
    return "".join(f"[{piece} {ruby}]" if ruby is not None else piece for piece, ruby in pieces)


def test_pieces(ja):
    assert ja.furigana("食べ物") == [("食", "た"), ("べ", None), ("物", "もの")]
    assert ja.furigana("パンを食べる。") == [("パンを", None), ("食", "た"), ("べる。", None)]
    assert ja.furigana("") == []


@pytest.mark.parametrize(
    ("name", "marked"),
    [
        ("ja", "お[母 かあ]さんの[取 と]り[扱 あつか]い"),
        ("ja", " [3 さん][本 ぼん]と[3 みっ]つ\n[50 ごじゅっ]% Python "),
        ("ja", "[今日 きょう]は[人々 ひとびと]が[1 いっ][ヶ月 かげつ][休 やす]む"),
        ("ja", "ｺﾞﾐ[箱 ばこ]と[葛\U000e0100飾 かつしか]"),
        ("ja", "[二〇〇〇 にせん][年 ねん]"),
        ("ja-coarse", "[保険会社 ほけんがいしゃ]の[目覚 めざ]まし[時計 どけい]"),
        ("zh", "[去 qù][银 yín][行 háng]，[买 mǎi]T[恤 xù] 3[个 gè]"),
        ("zh-coarse", "[圖 tú][書 shū][館 guǎn]"),
    ],
)
def test_bundled_models(name, marked):
    assert shown(toy_model(name), re.sub(r"\[(\S+) \S+?\]", r"\1", marked)) == marked


def test_the_sounds_of_kanji_settle_where_kana_fit_twice(ja):
    mine = ja.with_words(
        [{"word": "物の怪", "reading": "もののけ"}, {"word": "鹿か鴨", "reading": "しかかかも"}]
    )
    assert shown(mine, "物の怪と鹿か鴨") == "[物 もの]の[怪 け]と[鹿 しか]か[鴨 かも]"


def test_a_users_reading_that_does_not_fit_is_over_the_whole_word(ja):
    assert (
        shown(ja.with_words([{"word": "本気だ", "reading": "マジ"}]), "本気だ") == "[本気だ まじ]"
    )
    zh = toy_model("zh").with_words([{"word": "乐乐", "reading": "lele"}])
    assert shown(zh, "乐乐") == "[乐乐 lele]"


@pytest.mark.parametrize("name", ["ja", "ja-coarse", "zh"])
@given(text=mixed_texts | st.text("食べ物ｶﾞー〜々𠮷\ufe00\xad9 \u200b😀", max_size=12))
def test_pieces_join_to_the_text(name, text):
    pieces = toy_model(name).furigana(text)
    assert "".join(piece for piece, _ in pieces) == text
    assert all(piece and ruby != "" for piece, ruby in pieces)
    assert not any(ruby and re.fullmatch("[ぁ-ゖァ-ヺ]+", piece) for piece, ruby in pieces)


def test_a_model_without_readings_says_so():
    with pytest.raises(spacy_ws.InputError, match="no readings"):
        toy_model("th").furigana("แมว")
