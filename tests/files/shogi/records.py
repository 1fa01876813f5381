"""Small Shogi records. The first three hold the same game."""

KIF = """\
# a test game
好きな戦法：なんでも
手合割：平手\u3000
手数----指手---------消費時間--
*始めます。お願いします！
   1 ７六歩(77)   ( 0:01/00:00:01)
   2 ３四歩(33)   +
&しおり
   3 ２二角成(88) +
*角を換えた。
   4 同　銀(31)
   5 ４五角打
*筋違い角。
   6 投了
まで5手で先手の勝ち

変化：3手
   3 ２二角(88)
   4 同　飛(82)
*成らない。

変化：2手
   2 ８四歩(83)
*居飛車。
"""
KI2 = """\
*始めます。お願いします！
▲７六歩 △３四歩 ▲２二角成
*角を換えた。
△同　銀 ▲４五角
*筋違い角。
変化：3手
▲２二角不成 △同飛
*成らない。
変化：2手
△８四歩
*居飛車。
"""
DIAGRAM = """\
後手の持駒：飛二　歩十一
  ９ ８ ７ ６ ５ ４ ３ ２ １
+---------------------------+
| ・ ・ ・ ・v玉 ・ ・ ・ ・|一
| ・ ・ ・ ・ ・ ・ ・ ・ ・|二
| ・ ・ ・ ・ ・ ・ ・ ・ と|三
| ・ ・ ・ ・ ・ ・ ・ ・ ・|四
| ・ ・ ・ ・ 金 ・ ・ ・ ・|五
| ・ ・ ・ 金 ・ ・ ・ ・ ・|六
| ・ ・ ・ ・ 金 金 ・ ・ ・|七
| ・ ・ ・ ・ ・ ・ ・ ・ ・|八
| ・ ・ ・ ・ ・ ・ ・ ・ ・|九
+---------------------------+
先手の持駒：銀
"""


def jkf_move(piece, origin, target, **more):
    def square(number):
        return {"x": number // 10, "y": number % 10}

    move = {"piece": piece, "to": square(target), "promote": more.pop("promote", False)}
    return {"move": move | ({"from": square(origin)} if origin else {}), **more}


_DECLINED = [jkf_move("KA", 88, 22), jkf_move("HI", 82, 22, comments=["成らない。"])]
_MOVES = [
    {"comments": ["始めます。お願いします！"]},
    jkf_move("FU", 77, 76),
    jkf_move("FU", 33, 34, forks=[[jkf_move("FU", 83, 84, comments=["居飛車。"])]]),
    jkf_move("KA", 88, 22, promote=True, comments=["角を換えた。"], forks=[_DECLINED]),
    jkf_move("GI", 31, 22),
    jkf_move("KA", None, 45, comments=["筋違い角。"]),
    {"special": "TORYO"},
]
JKF = {"initial": {"preset": "HIRATE"}, "moves": _MOVES}

CSA = """V2.2
N+先手
$EVENT:練習, 一局目
P1-KY-KE-GI-KI-OU-KI-GI-KE-KY
P2 * -HI *  *  *  *  * -KA *
P3-FU-FU-FU-FU-FU-FU-FU-FU-FU
P4 *  *  *  *  *  *  *  *  *
P5 *  *  *  *  *  *  *  *  *
P6 *  *  *  *  *  *  *  *  *
P7+FU+FU+FU+FU+FU+FU+FU+FU+FU
P8 * +KA *  *  *  *  * +HI *
P9+KY+KE+GI+KI+OU+KI+GI+KE+KY
+
+7776FU,T3,-3334FU
'読み飛ばす
+8822UM
'** 30 -3122GI
'*角を換える, 早い。
-3122GI
+0045KA
'*筋違い角だ。
%TORYO
"""
