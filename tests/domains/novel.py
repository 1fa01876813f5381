"""A made-up text whose names the bundled models split."""

import random

NAMES = {"zh": ["魂锁", "绮珞", "斯卡维"], "ja": ["魔晶", "蒼牙", "聖紋", "霊鋼"], "th": ["ปังชาคิว"]}
_FRAMES = {
    "zh": (
        "他们 师父 少年 大家 老人 弟子们 姑娘 众人 掌门 客人".split(),
        "终于找到了 从来没有见过 正在谈论 忽然想起 一直守着 远远望见"
        " 很想得到 再也不提 听说过".split(),
        ["。", "的秘密。", "，心里很高兴。", "附近的小路。", "和那封信。", "，于是回去了。", "！"],
    ),
    "ja": (
        "彼は 王女は 私たちは 兵士が 先生も 村人は 商人が 少年は".split(),
        "昨日 ついに 森で 静かに 古い 大きな 赤い 一つの".split(),
        "を見つけた。 が光るのを見た。 について話した。 に触れた。 の力を信じた。"
        " と剣を買った。".split(),
    ),
    "th": (
        "ฉัน เขา แม่ เด็ก เพื่อน ครู พวกเรา ลูกค้า".split(),
        "ชอบ ซื้อ กิน ขาย อยากได้ ทำ เห็น สั่ง".split(),
        "ทุกวัน ที่ตลาด เมื่อวาน มาก กับน้อง แล้ว ตอนเช้า".split(),
    ),
}


def lines(language, count=300):
    rng, (subjects, verbs, endings) = random.Random(0), _FRAMES[language]
    parts = subjects, verbs, NAMES[language], endings
    return ["".join(map(rng.choice, parts)) for _ in range(count)]
