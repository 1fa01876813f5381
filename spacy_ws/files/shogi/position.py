"""A Shogi position, and the legal move that a piece of notation stands for."""

from collections import Counter
from typing import Any, NamedTuple

from spacy_ws.support.errors import InputError

Square = tuple[int, int]  # file and rank, from 1
HAND_ORDER = "RBGSNLP"
CSA_PIECES = dict(
    zip(
        "FU KY KE GI KI KA HI OU TO NY NK NG UM RY".split(),
        "P L N S G B R K +P +L +N +S +B +R".split(),
        strict=True,
    )
)


def _board(sfen: str) -> Any:
    try:
        from rsshogi.core import Board
    except ImportError:
        raise InputError("reading Shogi records needs rsshogi: install the shogi extra") from None
    try:
        return Board(sfen)
    except (ValueError, OverflowError) as error:
        raise InputError(f"not a Shogi position: {error}") from None


class Notation(NamedTuple):
    """What a record says of a move. Pieces are SFEN letters in upper case, such as +P."""

    piece: str
    target: Square | None  # None for the square of the last move
    origin: Square | None = None
    promotes: bool = False
    drops: bool = False
    relative: str = ""  # any of 左右直上引寄


class Position(NamedTuple):
    sfen: str
    last_move: str | None = None  # in USI notation

    @classmethod
    def of_handicap(cls, name: str) -> "Position":
        _board("9/9/9/9/9/9/9/9/9 b - 1")  # explains a missing rsshogi
        from rsshogi.initial_positions import HANDICAP_TO_SFEN

        seven = "ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w - 1"
        known = {
            **HANDICAP_TO_SFEN,
            "左七枚落ち": f"2sgkg3/9/{seven}",
            "右七枚落ち": f"3gkgs2/9/{seven}",
        }
        sfen = known.get(name) or known.get(name + "ち")
        if sfen is None:
            raise InputError(f"the handicap {name!r} is unknown, and there is no board diagram")
        return cls(sfen)

    @classmethod
    def of_pieces(
        cls, pieces: dict[Square, str], hands: Counter[str], is_black: bool, number: int = 1
    ) -> "Position":
        """Black's pieces are in upper case."""
        ranks = ["".join(pieces.get((f, r), "1") for f in range(9, 0, -1)) for r in range(1, 10)]
        rows = "/".join(ranks)
        for run in range(9, 1, -1):
            rows = rows.replace("1" * run, str(run))
        order = HAND_ORDER + HAND_ORDER.lower()
        held = "".join(f"{hands[p] if hands[p] > 1 else ''}{p}" for p in order if hands[p])
        board = _board(f"{rows} {'b' if is_black else 'w'} {held or '-'} {number}")
        for issue in board.validate_all().issues:
            if issue.kind != "NO_KING":  # as in mating problems
                raise InputError(f"the starting position is impossible: {issue.message}")
        return cls(board.to_sfen())

    @property
    def is_black(self) -> bool:
        return self.sfen.split()[1] == "b"

    def is_in_check(self) -> bool:
        return bool(_board(self.sfen).is_in_check())

    def targets(self) -> set[Square]:
        """The squares that the side to move can move a piece on the board to."""
        moves = (move.to_usi() for move in _board(self.sfen).legal_moves())
        return {square_of(move[2:4]) for move in moves if move[1] != "*"}

    def pieces(self) -> dict[Square, str]:
        pieces = {}
        for rank, row in enumerate(self.sfen.split()[0].split("/"), 1):
            file, prefix = 9, ""
            for letter in row:
                if letter.isdigit():
                    file -= int(letter)
                elif letter == "+":
                    prefix = "+"
                else:
                    pieces[file, rank] = prefix + letter
                    file, prefix = file - 1, ""
        return pieces

    def hands(self) -> Counter[str]:
        hands: Counter[str] = Counter()
        digits = ""
        for letter in self.sfen.split()[2].strip("-"):
            if letter.isdigit():
                digits += letter
            else:
                hands[letter], digits = int(digits or 1), ""
        return hands

    def passed(self) -> "Position":
        rows, _, hands, number = self.sfen.split()
        return Position(f"{rows} {'w' if self.is_black else 'b'} {hands} {int(number) + 1}")

    def play(self, notation: Notation) -> "Position":
        board = _board(self.sfen)
        moves = self._matching([move.to_usi() for move in board.legal_moves()], notation)
        if len(moves) != 1:
            raise InputError("illegal move" if not moves else "ambiguous move")
        board.apply_usi(moves[0])
        return Position(board.to_sfen(), moves[0])

    def _matching(self, legal: list[str], notation: Notation) -> list[str]:
        target = notation.target or (self.last_move and square_of(self.last_move[2:4]))
        if not target:
            return []
        name, pieces = f"{target[0]}{chr(ord('a') + target[1] - 1)}", self.pieces()
        legal = [move for move in legal if move[2:4] == name]
        drops = [move for move in legal if move[:2] == notation.piece + "*"]
        steps = {
            square_of(move): move
            for move in legal
            if move[1] != "*"
            and pieces[square_of(move)].upper() == notation.piece
            and move.endswith("+") == notation.promotes
        }
        if notation.origin:
            return [steps[notation.origin]] if notation.origin in steps else []
        # 打 is written only when a piece on the board could also go there.
        if notation.drops or not (steps or notation.promotes or notation.relative):
            return drops
        return [steps[s] for s in self._narrow(list(steps), target, notation.relative)]

    def _narrow(self, origins: list[Square], target: Square, relative: str) -> list[Square]:
        """Apply words such as 右 and 引, which are from the mover's point of view."""
        side = 1 if self.is_black else -1
        for word, forward in (("上", 1), ("直", 1), ("寄", 0), ("引", -1)):
            if word in relative:
                origins = [s for s in origins if _sign(side * (s[1] - target[1])) == forward]
        if "直" in relative:
            origins = [s for s in origins if s[0] == target[0]]
        for word, extreme in (("左", max), ("右", min)):
            if word in relative and origins:
                edge = extreme(side * file for file, _ in origins)
                origins = [s for s in origins if side * s[0] == edge]
        return origins


def square_of(usi: str) -> Square:
    return int(usi[0]), ord(usi[1]) - ord("a") + 1


def _sign(value: int) -> int:
    return (value > 0) - (value < 0)


class Comment(NamedTuple):
    position: Position
    main_line: bool
    text: str
