"""Furigana and romanised text from a combined model. A member without readings leaves its part."""

from collections.abc import Sequence

from spacy_ws.combined.members import Member
from spacy_ws.engine.plan import Engine


class SharedReadings:
    def __init__(self, engine: Engine, members: Sequence[Member]) -> None:
        self._engine, self._members = engine, members

    def pieces(self, text: str) -> list[tuple[str, str | None]]:
        found: list[tuple[str, str | None]] = []
        for number, start, end in self._engine.stretches(text):
            member, own = self._members[number], text[start:end]
            has_readings = "reading" in member.traits.fields
            pieces = member.segmenter().furigana(own) if has_readings else [(own, None)]
            if found and found[-1][1] is None and pieces[0][1] is None:
                pieces[0] = (found.pop()[0] + pieces[0][0], None)
            found += pieces
        return found

    def romanize(self, text: str, style: str | None, sandhi: bool) -> str:
        from spacy_ws.outputs.romanizing.romanizer import spaced

        parts, kept = [], ""
        for number, start, end in self._engine.stretches(text):
            member, own = self._members[number], text[start:end]
            if "reading" in member.traits.fields:
                parts += [kept, member.segmenter().romanize(own, style, sandhi=sandhi)]
                kept = ""
            else:
                kept += own
        return spaced([*parts, kept])
