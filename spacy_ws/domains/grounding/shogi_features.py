"""Describes a Shogi position as a set of named features."""

import re

from spacy_ws.files.shogi.position import Position, Square, square_of
from spacy_ws.support.errors import InputError

_USI_MOVE = re.compile(r"([1-9][a-i]|[PLNSGBR]\*)[1-9][a-i]\+?")
_SFEN = re.compile(r"([1-9+a-zA-Z]+/){8}[1-9+a-zA-Z]+ [bw] \S+ \d{1,5}")
_NEIGHBOURS = ((1, 0), (0, 1), (1, 1), (1, -1))


def position_features(position: Position) -> list[str]:
    if not _SFEN.fullmatch(position.sfen):
        raise InputError(f"not an SFEN position: {position.sfen[:40]!r}")
    in_check = position.is_in_check()
    pieces, hands = position.pieces(), position.hands()
    placed = [f"{piece}@{file}{rank}" for (file, rank), piece in pieces.items()]
    held = [f"{piece}x{n}" for piece, count in hands.items() for n in range(1, count + 1)]

    # Each king with the pieces that matter most to it, and each piece with its neighbours.
    major = [name for name in placed if name.lstrip("+")[0] in "RBGSKrbgsk"]
    kings = [name for name in placed if name[0] in "Kk"]
    combined = [f"{king}&{other}" for king in kings for other in major + held if other != king]
    combined += [
        f"{piece}&{pieces[file + across, rank + down]}:{across},{down}"
        for (file, rank), piece in pieces.items()
        for across, down in _NEIGHBOURS
        if (file + across, rank + down) in pieces
    ]

    move_number = int(position.sfen.split()[-1])
    heuristics = [f"black={position.is_black}", f"check={in_check}", f"stage={move_number // 20}"]
    if move := position.last_move:
        if not _USI_MOVE.fullmatch(move):
            raise InputError(f"not a USI move: {move[:20]!r}")
        piece, target = pieces.get(square_of(move[2:4]), "").upper(), move[2:4]
        heuristics += [f"to={target}", f"moved={piece}", f"moved={piece}@{target}"]
        heuristics += [f"drop={'*' in move}", f"promotion={move.endswith('+')}"]
        file, rank = square_of(target)
        heuristics += [f"near={file + x}{rank + y}" for x in (-1, 0, 1) for y in (-1, 0, 1)]
    return placed + held + combined + heuristics + _reach_features(position, pieces)


def _reach_features(position: Position, pieces: dict[Square, str]) -> list[str]:
    """Where each side could move and what it could take, which is what commentary is about."""
    own, other = position.targets(), position.passed().targets()
    black, white = (own, other) if position.is_black else (other, own)
    takes = (own | other) & pieces.keys()
    reaches = {"own": own, "other": other, "black": black, "white": white}
    reaches |= {"both": own & other, "take": takes}
    squares = [f"{name}={file}{rank}" for name in reaches for file, rank in sorted(reaches[name])]
    return squares + sorted({f"take={pieces[square].upper()}" for square in takes})
