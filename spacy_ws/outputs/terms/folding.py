"""The characters that people type for each other, and that search takes for one."""

import json
from functools import cache
from pathlib import Path

from spacy_ws.text.characters import fold
from spacy_ws.text.languages import language_record
from spacy_ws.text.variants import simplified_characters

# Each group starts with the usual form. These are mostly from names, and OpenCC lacks them.
_JAPANESE = """
高髙 崎﨑嵜㟢 吉𠮷 島嶋嶌 富冨 柳栁 橋槗 浜濵 斎齋 斉齊 辺邊邉 国圀 剥剝 頬頰 填塡
叱𠮟 隆嶐 桑桒 館舘 蔵藏 寿壽 曽曾 槙槇 尭堯 遥遙 瑶瑤 凛凜 峰峯 鉄鐵鐡 滝瀧 竜龍
淵渕渊 沢澤 広廣 徳德 恵惠 脇𦚰 土𡈽 丈𠀋 松枩 船舩 野埜 秋穐 和咊 杉杦 桧檜
薮藪籔 鴎鷗 祷禱 呑吞 嘘噓 侠俠 掴摑 蝋蠟 繋繫 醤醬 焔焰
"""
# Each of the others is simplified in some words alone, so `simplified.json` must leave it be.
_CHINESE = "了瞭 复覆 借藉 你妳 它牠 账帐 线缐 炮砲 污汙 泄洩 雇僱 搜蒐 注註 赞讚"
# These are different words, but seldom beside the same neighbour, and terms are mostly pairs.
_CHINESE += " 划画 什甚 仿彷 佛彿 家傢 具俱 链鍊 沉沈"
# Japanese merged these with characters that Chinese keeps apart from them.
_APART_IN_CHINESE = "聯瓣辨缺豫濾"
# Those of Thai, Lao, Tibetan, Burmese and Khmer.
_ZEROS = "๐໐༠၀០"
_DIGITS = {ord(zero) + value: ord("0") + value for zero in _ZEROS for value in range(10)}

Table = dict[int, int]


def _pairs(groups: str) -> dict[str, str]:
    return {other: group[0] for group in groups.split() for other in group[1:]}


def _japanese_pairs() -> dict[str, str]:
    table = json.loads(Path(__file__).with_name("kanji.json").read_bytes())
    pairs = zip(table["old"], table["new"], strict=True)
    # The units have already folded the compatibility forms.
    return {old: new for old, new in pairs if fold(old) == old} | _pairs(_JAPANESE)


def _merged(*tables: dict[str, str]) -> Table:
    """Characters that any pairs link become one. An earlier table's form stands for them."""
    parent: dict[str, str] = {}

    def root(character: str) -> str:
        while character in parent:
            character = parent[character]
        return character

    for variant, usual in (pair for table in tables for pair in table.items()):
        old, new = root(variant), root(usual)
        if old != new:
            is_settled = old != variant
            parent[new if is_settled else old] = old if is_settled else new
    return {ord(variant): ord(root(variant)) for variant in parent}


@cache
def before_cutting(language: str | None) -> Table:
    """What the model should see, as it knows the usual forms best."""
    return _DIGITS | (_merged(_japanese_pairs()) if language == "ja" else {})


@cache
def in_terms(language: str | None, is_shared: bool) -> Table:
    """`is_shared` is for terms that Japanese and Chinese text must both give."""
    chinese = [simplified_characters(), _pairs(_CHINESE)]
    if is_shared:
        pairs = _japanese_pairs().items()
        return _merged(*chinese, {old: new for old, new in pairs if old not in _APART_IN_CHINESE})
    if language_record(language).has_simplified_norms:
        return _merged(*chinese)
    return before_cutting(language)
