"""Reads records in the JSON Kifu Format."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from spacy_ws.files.shogi.position import CSA_PIECES, Comment, Notation, Position, Square
from spacy_ws.support.errors import InputError

_PRESETS = dict(
    zip(
        "HIRATE KY KY_R KA HI HIKY 2 3 4 5 5_L 6 7_L 7_R 8 10".split(),
        "平手 香落 右香落 角落 飛車落 飛香落 二枚落 三枚落 四枚落 五枚落 左五枚落 六枚落 "
        "左七枚落 右七枚落 八枚落 十枚落".split(),
        strict=True,
    )
)
_RELATIVE = str.maketrans("LCRUMD", "左直右上寄引", "H")
_MALFORMED = (KeyError, IndexError, TypeError, AttributeError)


class _Node(dict[str, Any]):
    """A JSON object that remembers its line."""

    line = 1


def _parse(text: str) -> Any:
    decoder: Any = json.JSONDecoder(object_pairs_hook=_Node)
    parse_object, seen = decoder.parse_object, [0, 1]

    def with_line(state: tuple[str, int], *rest: Any) -> Any:
        seen[:] = state[1], seen[1] + text.count("\n", seen[0], state[1])
        line = seen[1]
        node, end = parse_object(state, *rest)
        node.line = line
        return node, end

    # Only the plain Python scanner calls `parse_object`.
    decoder.parse_object = with_line
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    return decoder.decode(text)


def read_jkf(lines: Iterable[str], name: str) -> Iterator[Comment]:
    text = "\n".join(lines)
    try:
        record = _parse(text)
        pending = [(_start(record.get("initial")), list(record["moves"]), True)]
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except (*_MALFORMED, ValueError, RecursionError):
        raise InputError(f"{name}: not a JKF record with moves and a valid start") from None

    while pending:
        position, steps, main_line = pending.pop()
        for at, step in enumerate(steps):
            place = f"{name}, line {getattr(step, 'line', 1)}"
            try:
                pending += [(position, list(fork), False) for fork in step.get("forks") or ()]
                if move := step.get("move"):
                    position = _play(position, _notation(move), steps[at + 1 : at + 2])
                comments = step.get("comments") or []
                texts = "\n".join([comments] if isinstance(comments, str) else comments)
            except InputError as error:
                number = position.sfen.split()[-1]
                raise InputError(f"{place}: {error} at move {number}") from None
            except _MALFORMED:
                raise InputError(f"{place}: not a valid JKF move") from None
            yield from (Comment(position, main_line, line.strip()) for line in texts.splitlines())


def _play(position: Position, move: Notation, following: list[Any]) -> Position:
    """A foul that ends the game leaves the position as it was."""
    try:
        return position.play(move)
    except InputError:
        if any("ILLEGAL" in str(step.get("special")) for step in following):
            return position
        raise


def _square(point: Any) -> Square | None:
    if point and not (point["x"] in range(1, 10) and point["y"] in range(1, 10)):
        raise InputError("a square off the board")
    return (int(point["x"]), int(point["y"])) if point else None


def _notation(move: Any) -> Notation:
    relative = move.get("relative") or ""
    return Notation(
        CSA_PIECES[move["piece"]],
        _square(move.get("to")),
        _square(move.get("from")),
        promotes=bool(move.get("promote")),
        drops="H" in relative,
        relative=relative.translate(_RELATIVE),
    )


def _start(initial: Any) -> Position:
    data = initial and initial.get("data")
    if not data:
        preset = initial["preset"] if initial else "HIRATE"
        return Position.of_handicap(_PRESETS.get(preset, preset))

    def piece(kind: str, color: int) -> str:
        return CSA_PIECES[kind].lower() if color else CSA_PIECES[kind]

    pieces = {
        (file, rank): piece(cell["kind"], cell["color"])
        for file, column in enumerate(data["board"], 1)
        for rank, cell in enumerate(column, 1)
        if cell and cell.get("kind")
    }
    hands = {piece(k, color): n for color in (0, 1) for k, n in data["hands"][color].items()}
    return Position.of_pieces(pieces, Counter(hands), not data.get("color"))
