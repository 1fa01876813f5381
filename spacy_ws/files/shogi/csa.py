"""Reads records in the format of the Computer Shogi Association, up to version 3."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from spacy_ws.files.shogi.position import CSA_PIECES, Comment, Notation, Position, Square
from spacy_ws.support.errors import InputError

_PIECE = "|".join(CSA_PIECES)
_MOVE = re.compile(rf"([+-])(00|[1-9]{{2}})([1-9]{{2}})({_PIECE})")
_PLACED = re.compile(rf"(00|[1-9]{{2}})({_PIECE}|AL)")
_FULL_SET = Counter(P=18, L=4, N=4, S=4, G=4, B=2, R=2)


def read_csa(lines: Iterable[str], name: str) -> Iterator[Comment]:
    """One comment for each `'*` line. `'**` holds an engine's figures, and `'` is skipped."""
    game, number = _Game(), 0
    try:
        for number, line in enumerate(lines, 1):  # noqa: B007
            if line.startswith("'*") and not line.startswith("'**"):
                yield Comment(game.position(), True, line[2:].strip())
            elif line.strip() == "/":
                game.finish()
                game = _Game()
            elif not line.startswith(("'", "V", "N+", "N-", "$")):
                for statement in filter(str.strip, line.split(",")):
                    game.read(statement.strip())
        game.finish()
    except InputError as error:
        raise InputError(f"{name}, line {number or 1}: {error}") from None


class _Game:
    def __init__(self) -> None:
        self.pieces: dict[Square, str] = {}
        self.hands: Counter[str] = Counter()
        self.current: Position | None = None
        self.foul: str | None = None  # an illegal move, which only a verdict may follow

    def position(self) -> Position:
        """A comment may come before the board, and is then about the usual start."""
        if self.current is None and not self.pieces:
            return Position.of_handicap("平手")
        return self.current or Position.of_pieces(self.pieces, self.hands, True)

    def finish(self) -> None:
        if self.foul:
            raise InputError(self.foul)
        if self.current is None:
            raise InputError("not a CSA record: it has no board, or no + or - for the first mover")

    def read(self, statement: str) -> None:
        if statement[0] == "P" and self.current is None:
            self._set_up(statement[1:2], statement[2:])
        elif statement in "+-" and self.current is None and self.pieces:
            self.current = Position.of_pieces(self.pieces, self.hands, statement == "+")
        elif (move := _MOVE.fullmatch(statement)) and self.current:
            self.finish()
            try:
                self.current = _play(self.current, *move.groups())
            except InputError as error:
                self.foul = f"{error} {statement}"
        elif statement[0] == "%":
            self.foul = None if "ILLEGAL" in statement else self.foul
        elif not re.fullmatch(r"T[\d.]+", statement):
            raise InputError(f"not a CSA statement that can stand here: {statement[:30]!r}")

    def _set_up(self, kind: str, rest: str) -> None:
        if kind and kind in "123456789":
            cells = re.findall(rf"\*|[+-](?:{_PIECE})", rest)
            if len(cells) != 9:
                raise InputError(f"rank {kind} has {len(cells)} squares, not 9")
            placed = zip(range(9, 0, -1), cells, strict=True)
            self.pieces |= {
                (file, int(kind)): _piece(c[0], c[1:]) for file, c in placed if c != "*"
            }
            return
        if kind not in ("I", "+", "-") or _PLACED.sub("", rest):
            raise InputError(f"cannot read the pieces {rest[:30]!r}")
        if kind == "I":  # the usual start, less the pieces that follow
            self.pieces = Position.of_handicap("平手").pieces()
        for square, piece in _PLACED.findall(rest):
            if kind == "I":
                self.pieces.pop(_square(square), None)
            elif piece == "AL":  # all that are not yet anywhere
                used = Counter(
                    p[-1].upper() for p in (*self.pieces.values(), *self.hands.elements())
                )
                self.hands.update(
                    {p if kind == "+" else p.lower(): n for p, n in (_FULL_SET - used).items()}
                )
            elif square == "00":
                self.hands[_piece(kind, piece)] += 1
            else:
                self.pieces[_square(square)] = _piece(kind, piece)


def _square(digits: str) -> Square:
    return int(digits[0]), int(digits[1])


def _piece(side: str, name: str) -> str:
    return CSA_PIECES[name] if side == "+" else CSA_PIECES[name].lower()


def _play(position: Position, side: str, origin: str, target: str, name: str) -> Position:
    """A move names the piece as it is afterwards."""
    if (side == "+") != position.is_black:
        raise InputError("illegal move, by the wrong side,")
    piece = CSA_PIECES[name]
    if origin == "00":
        return position.play(Notation(piece, _square(target), drops=True))
    promotes = f"+{position.pieces().get(_square(origin), '').upper()}" == piece
    moved = piece[1:] if promotes else piece
    return position.play(Notation(moved, _square(target), _square(origin), promotes))
