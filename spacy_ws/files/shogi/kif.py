"""Reads the text of KIF and KI2 records, variations included."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from spacy_ws.files.shogi.diagram import NUMERALS, PIECES, Header
from spacy_ws.files.shogi.position import Comment, Notation, Position
from spacy_ws.support.errors import InputError

_TURNS = "▲△▼▽☗☖"
_MOVE = re.compile(
    rf"[{_TURNS}]?(?:(?P<file>[1-9])(?P<rank>[1-9{NUMERALS}])[同仝]?|[同仝])\s*"
    rf"(?P<piece>成[香桂銀]|[{''.join(name for name in PIECES if len(name) == 1)}])"
    r"(?P<relative>[左右直上引寄行入下]*)(?P<how>不成|成|生|打)?\s*(?:\((?P<origin>[0-9]{2})\))?"
)
_CLOCK = re.compile(r"\s*(\([\s\d:/]*\))?\s*\+?")
_ENDING = re.compile(
    rf"[{_TURNS}]?(投了|中断|千日手|持将棋|詰み?|不詰|切れ負け|時間切れ|反則|入玉|宣言|不戦|封じ手"
    r"|引き?分|最大手数|トライ|Time-up)"
)
_SYNONYMS = str.maketrans("行入下", "上上引")


def read_kif(lines: Iterable[str], name: str) -> Iterator[Comment]:
    """One comment for each `*` line, with the position after the move above it.

    After a foul that ends the game, that is the position before it.
    """
    game, foul_line = _Game(), 0
    for number, raw in enumerate(lines, 1):
        try:
            if raw.lstrip().startswith("*"):
                yield game.comment(raw.lstrip()[1:].strip())
            else:
                game.read(unicodedata.normalize("NFKC", raw).strip())
        except InputError as error:
            raise InputError(f"{name}, line {foul_line or number}: {error}") from None
        foul_line = (foul_line or number) if game.foul else 0
    if game.foul:
        raise InputError(f"{name}, line {foul_line}: {game.foul}")
    if not game.has_board:
        raise InputError(f"{name}: not a Shogi record: it has no moves and no board")


class _Game:
    def __init__(self) -> None:
        self.header = Header()
        self.path: list[Position] = []  # from the start to the current move
        self.main_line = True
        self.has_board = False
        self.foul: str | None = None  # an illegal move, which only the verdict 反則 may follow

    def comment(self, text: str) -> Comment:
        return Comment(self.path[-1] if self.path else self.header.position(), self.main_line, text)

    def read(self, line: str) -> None:
        self.foul = None if "反則" in line and not line.startswith(("#", "&")) else self.foul
        if not line or line.startswith(("#", "&", "まで")):
            return
        if self.foul:
            raise InputError(self.foul)
        if variation := re.fullmatch(r"変化\s*:\s*(\d{1,4})\s*手.*", line):
            self._go_back(int(variation[1]))
        elif numbered := re.fullmatch(r"(\d{1,4})\s+(\D.*|\d[^\d\s].*|\d\d\D.*)", line):
            self._play_numbered(int(numbered[1]), numbered[2])
        elif line[0] in _TURNS and (self.path or _MOVE.match(line)):
            for move in re.findall(rf"[{_TURNS}][^{_TURNS}]*", line):
                self._play(move.strip())
        elif not self.path:
            self.header.read(line)
            self.has_board |= line.startswith(("|", "手合割", "手数-"))
        elif line.startswith("手数-") or re.match(r"手合割\s*:", line):
            raise InputError("a second game starts here; keep one game in each file")
        elif _MOVE.search(line) and ":" not in re.sub(r"\(.*\)", "", line):
            raise InputError(f"not a move, a comment or a header: {line[:30]!r}")

    def _go_back(self, move_number: int) -> None:
        keep = move_number - self.header.number + 1
        if not 1 <= keep <= len(self.path):
            raise InputError(f"the variation at move {move_number} has no line to branch from")
        del self.path[keep:]
        self.main_line = False

    def _play_numbered(self, number: int, text: str) -> None:
        if not self.path:
            if not (_MOVE.match(text) or _ENDING.match(text) or self.has_board):
                return  # a header that starts with a number
            # Some programs count from 1 after a diagram, and some go on from its move.
            self.path.append(self.header.position())
            self.header.number = number if self.header.ranks else 1
        expected = self.header.number + len(self.path) - 1
        if number != expected and not _ENDING.match(text):
            raise InputError(f"expected move {expected}, found move {number}")
        self._play(text)

    def _play(self, text: str) -> None:
        self.path = self.path or [self.header.position()]
        self.has_board = True
        position, move = self.path[-1], _MOVE.match(text)
        if self.foul:
            raise InputError(self.foul)
        if _ENDING.match(text):
            return
        if text.lstrip(_TURNS).startswith("パス"):
            self.path.append(position.passed())
            return
        if move is None or not _CLOCK.fullmatch(text, move.end()):
            raise InputError(f"cannot read the move {text[:30]!r}")
        try:
            if text[0] in _TURNS and (text[0] in "▲▼☗") != position.is_black:
                raise InputError("illegal move, by the wrong side,")
            self.path.append(position.play(_notation(move)))
        except InputError as error:
            self.foul = f"{error} {move[0].strip()}"
            self.path.append(position)


def _notation(move: re.Match[str]) -> Notation:
    target = origin = None
    if move["file"]:
        target = int(move["file"]), NUMERALS.find(move["rank"]) + 1 or int(move["rank"])
    if move["origin"] and move["origin"] != "00":
        origin = int(move["origin"][0]), int(move["origin"][1])
    relative = move["relative"].translate(_SYNONYMS)
    return Notation(
        PIECES[move["piece"]], target, origin, move["how"] == "成", move["how"] == "打", relative
    )
