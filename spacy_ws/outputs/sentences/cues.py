"""The words that tell whether a mark or a space ends a sentence. The longest match counts."""

from spacy_ws.outputs.sentences._cues import (
    ABBREVIATION,
    CONNECTIVE,
    ENDING,
    LAUGH,
    OPENER,
    PARTICLE,
    QUOTATIVE,
    SAYING,
    Cues,
)
from spacy_ws.text.characters import fold

# They stand before the mark.
_BEFORE = {
    ABBREVIATION: """
        mr mrs ms messrs dr prof rev fr st mt sr jr gen col lt sgt capt gov sen rep pres hon
        vs cf ca approx fig figs eq vol ver ch sec pp ed eds al feat ft tel ext dept est
        inc ltd co corp bros ave blvd rd apt ste jan feb apr aug sep sept oct nov dec
        etc yahoo
        ດຣ ດລ ສຈ ຮສ ປອ ທ ສປປ ຍ ນ ບ ມ ຂ ສ ພ ຄ ຈ ຮ ປ
    """,
    # In chat, a space or an emoji after one of these stands for a full stop.
    ENDING: """
        です ます ません ました でした ましょう でしょう ください だった かった ですか ますか
        ですね ますね ですよ ますよ だね だよ よね だな かな なあ なぁ たね たよ たな いね いよ
        いな るね るよ たい しい ない てる った いた んだ のだ だろう でね てね かも じゃん
        ありがとう おはよう こんにちは こんばんは おやすみ よろしく ごめん ごめんなさい
        吗 嗎 吧 呢 啊 呀 啦 哦 喔 嘛 哟 喲 了 哈哈 谢谢 謝謝 喇 㗎 喎 囉 咩
        འདུག མིན་འདུག ཆོག ཤོག བཅུག
    """,
    # A shad after one of these ends only a clause. The Thai ones lead into a sentence.
    CONNECTIVE: """
        དང ན ནི ནས ལས ལ དུ ཏུ སུ རུ ཏེ སྟེ ཞིང ཅིང ཤིང ཀྱང ཡང འང ཀྱི གི གྱི ཡི ཀྱིས གིས གྱིས
        ཡིས པས བས པར བར རྗེས སྐབས ཚེ ཟད མོད རྒྱུར ཕྱིར དོན ལྟར རུང ཙང ཙ་ན
        อย่างไรก็ตาม อย่างไรก็ดี นอกจากนี้ นอกจากนั้น ดังนั้น ฉะนั้น เพราะฉะนั้น ด้วยเหตุนี้ ทั้งนี้
        จากนั้น หลังจากนั้น ก่อนหน้านี้ ต่อมา ขณะเดียวกัน ในขณะเดียวกัน ในทางกลับกัน ยิ่งไปกว่านั้น
        ตัวอย่างเช่น เช่น กล่าวคือ อนึ่ง ในที่สุด สุดท้าย ปัจจุบัน ในปัจจุบัน ล่าสุด แต่ และ
    """,
    SAYING: """
        说 說 道 问 問 答 称 稱 话 話 讲 講 喊 叫 表示 指出 补充 補充
        言った 語った 述べた 続けた 話した 尋ねた 答えた 叫んだ 付け加えた
    """,
}
# They stand after it.
_AFTER = {
    # One of these ties even a bare ! or ? to what follows.
    QUOTATIVE: """
        と って の を が は など なんて みたい なんか ဟု လို့ ဆို ဟူ ཞེས ཅེས ཟེར 的 之类 之類
    """,
    PARTICLE: "に で も や か へ だ じゃ より まで くらい ぐらい",
    LAUGH: "(笑) (泣) (汗) (爆) (^^) (^_^) (^o^) (^-^) (>_<) (t_t) (;_;) ^^ ^_^",
    # With a capital, one of these starts a sentence even after an abbreviation.
    OPENER: "he she it we they you i the this that there then but however what",
    # These only look like the particles.
    0: """
        とても とっても ところ とにかく とりあえず とくに ときに ときどき ともかく ともあれ とうとう
        となり とんでも とはいえ というわけ ということで というのも というか のち のんびり のど のぞ
        がんば がっかり が, が、 はい はじめ はっきり はて はる はや はず はあ はぁ
        でも では でき ですが ですから ですので もう もし もちろん もっと もともと もはや もの
        やはり やっぱ やっと やがて やめ やれ やば かつて かなり かわい かっこ かく だが だから
        だけど だって だったら だれ だんだん だいたい だいぶ じゃあ にもかかわらず
        にっこり 的确 的確 的士
    """,
}


def open_cues() -> Cues:
    before: dict[str, int] = {}
    for flag, words in _BEFORE.items():
        for word in fold(words).split():
            before[word] = before.get(word, 0) | flag
    after = {word: flag for flag, words in _AFTER.items() for word in fold(words).split()}
    return Cues(before, after)
