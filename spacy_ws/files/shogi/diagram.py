"""The starting position of a KIF or KI2 record: its handicap or its board diagram."""

import re
from collections import Counter

from spacy_ws.files.shogi.position import Position, Square
from spacy_ws.support.errors import InputError

PIECES = {
    **dict(zip("歩香桂銀金角飛玉王", "PLNSGBRKK", strict=True)),
    **{name: "+" + piece for name, piece in zip("と杏圭全馬龍竜", "PLNSBRR", strict=True)},
    **{"成香": "+L", "成桂": "+N", "成銀": "+S"},
}
NUMERALS = "一二三四五六七八九"
_HAND = re.compile(r"(先手|下手|後手|上手)の持ち?駒\s*:(.*)")


class Header:
    """Collects the lines before the first move. Those that say nothing of the board are ignored."""

    def __init__(self) -> None:
        self.handicap = "平手"
        self.pieces: dict[Square, str] = {}
        self.ranks = 0
        self.hands: Counter[str] = Counter()
        self.is_black: bool | None = None
        self.number = 1

    def read(self, line: str) -> None:
        """`line` is NFKC-normalised."""
        if line.startswith("|"):
            self._read_rank(line)
        elif match := re.fullmatch(r"手合割?\s*:(.*)", line):
            self.handicap = match[1].strip() or self.handicap
        elif match := _HAND.fullmatch(line):
            self._read_hand(match[2], match[1] in ("先手", "下手"))
        elif match := re.fullmatch(r"(先手|下手|後手|上手)番", line):
            self.is_black = match[1] in ("先手", "下手")
        elif match := re.match(r"手数\s*=\s*(\d{1,4})\s*([▲△☗☖]?)", line):
            self.number = int(match[1]) + 1
            if match[2] and self.is_black is None:
                self.is_black = match[2] in "△☖"

    def _read_rank(self, line: str) -> None:
        self.ranks += 1
        cells = re.findall(r"(v?)([^v\s^])", line.split("|")[1])
        if len(cells) != 9 or any(name != "・" and name not in PIECES for _, name in cells):
            raise InputError("a row of the board diagram does not hold 9 squares")
        for file, (is_white, name) in zip(range(9, 0, -1), cells, strict=True):
            if name != "・":
                self.pieces[file, self.ranks] = PIECES[name].lower() if is_white else PIECES[name]

    def _read_hand(self, text: str, is_black: bool) -> None:
        for name, ten, digit in re.findall(rf"([歩香桂銀金角飛])(十?)([{NUMERALS}]|\d\d?)?", text):
            units = int(digit) if digit.isdigit() else NUMERALS.find(digit) + 1 if digit else 0
            piece = PIECES[name]
            self.hands[piece if is_black else piece.lower()] += 10 * bool(ten) + units or 1

    def position(self) -> Position:
        if not self.ranks:
            return Position.of_handicap(self.handicap)
        if self.ranks != 9:
            raise InputError(f"the board diagram has {self.ranks} rows, not 9")
        return Position.of_pieces(self.pieces, self.hands, self.is_black is not False, self.number)
