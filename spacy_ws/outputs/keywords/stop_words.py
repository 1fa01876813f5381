"""No keywords, beside the words that a query leaves out. No native reader has checked them.

A word counts by its spelling or by its normal form, and in Chinese in either script.
"""

ENGLISH = """
a an the and or but if of to in on at by for with from as is are was were be been it its this
that these those i you he she we they me him her us them my your his our their not no so do
does did have has had will would can could should may also than then there what which who how
http https
about above after again all any because before between both down during each few here into just
more most much now off once only other out over own same some such too under up very when where
while why am being get got go gone know see say said like one many sure yes ok
"""
_MANDARIN = """
个 些 种 次 位 件 条 只 份 点 家 年 月 日 天 号 名 项 者 们 上 下 里 内 外 前 后 间 人 事 话
的话 东西 时候 方面 方式 情况 一点 一下 一些 有点 现在 今天 目前 之后 之前 以后 以前 其中 之间
以上 以下 左右 大家 自己 本文 没有 不是 就是 还是 还有 可以 可能 能够 需要 应该 觉得 认为 知道
表示 感觉 进行 具有 成为 作为 属于 包括 使用 采用 利用 通过 基于 针对 结合 提出 得到 存在 表明
起来 出来 开始 不同 相关 主要 一定 一般 一样 很多 许多 比较 其他 所有 这样 这种 那样 里面 外面
上面 下面 前面 后面 这边 那边 最后 刚刚 等等 例如 看到 提到 部分 很大 很好 总体 整个 本来 后来
当时
基本上 事实上 实际上 接下来 差不多 下次
"""
STOP_WORDS = {
    "ja": """
        こと 事 もの 物 ため 為 ところ 所 とき 時 よう 様 わけ 訳 はず 筈 ほう 方 人 さん
        ちゃん 君 たち 達 ら 等 など 中 後 前 上 下 間 目 際 今 今日 今回 場合 感じ 自分 気 笑
        本当 いう 言う 思う つく よる おく 因る 於く 関する 対する 持つ 行う 出る 入る 知る
        分かる 分る 同じ 多い 凄い そう 色々 様々
    """,
    "zh": _MANDARIN,
    "yue": _MANDARIN
    + """
        我 你 佢 哋 我哋 你哋 佢哋 唔 唔系 即系 真系 其实 而家 好似 不过 跟住 咁样 噉样
    """,
    "th": """
        การ ความ มี ทำ ไป มา คน อย่าง ตัว อัน ครั้ง แบบ เรื่อง สิ่ง เวลา วัน ตอน ด้าน ส่วน ทาง ผู้ นาย นาง ใช้
        เอา มาก ต้อง สามารถ รับ ได้รับ ทำให้ ถึง เข้า ออก ขึ้น ลง กัน ใช่ จริง เลย
    """,
    "km": """
        ខ្ញុំ អ្នក គាត់ គេ យើង វា ពួកគេ ពួក លោក នាង គឺជា ជាង ដ៏ ជាច្រើន ច្រើន បំផុត ប៉ុន្តែ គ្នា ផ្សេង នៅលើ លើ
        យ៉ាង ដូចជា ដូច ផងដែរ ដែរ ផង ហើយ មិន ពេល ពីរ បី ទាំង ទាំងអស់ ដើម្បី ដោយសារ ព្រោះ បើ អាច ត្រូវ មក ទៅ
        ណាស់
    """,
    "lo": """
        ຂ້ອຍ ເຈົ້າ ລາວເອງ ເຮົາ ເຂົາ ເພິ່ນ ມັນ ພວກເຮົາ ພວກເຂົາ ທ່ານ ນາງ ທັງ ແຫ່ງ ປະຈຳ ລະຫວ່າງ ດ້ານ ເພື່ອ ເພາະ ຖ້າ
        ເມື່ອ ແລ້ວ ຍັງ ບໍ່ ຫຼາຍ ຫລາຍ ໜຶ່ງ ສອງ ສາມາດ ຕ້ອງ ກວ່າ ຢ່າງ ເຖິງ ຕາມ ດັ່ງກ່າວ ມາ ໄປ ມີ ການ ຄວາມ
    """,
    "my": """
        ၎င်း သူ သူမ သင် ကျွန်တော် ကျွန်မ ကျွန်ုပ် ငါ တို့ ဤ ထို ဒီ သို့မဟုတ် ဖြင့် ခု မည် ကာ စွာ စေ ပေါ် သော်လည်း ပို အား အခြား
        အရာ အတွင်း အတွက် ကြောင်း ကြောင့် သာ ကဲ့သို့ လိုက် သင့် နိုင် ပြီး လည်း ဖြစ် ရှိ နေ ထား ခြင်း မှု
    """,
    "bo": """
        ང ཁྱོད ཁྱེད ཁོ མོ ཁོང ཚོ རྣམས ཞིག ཅིག ཤིག ཡོད མེད འདུག མིན མ མི ཅིང ཞིང ཤིང ཞེས ཅེས ལྟར བཞིན པ བ
    """,
}
