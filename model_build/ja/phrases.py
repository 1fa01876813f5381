"""Finds the phrases that would be misread word by word, in dictionaries and in text."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from model_build.ja import counters, teachers
from model_build.ja.dictionaries import KANJI, KATAKANA, Listed, Source, aligner, listed
from model_build.ja.fairness import alike
from model_build.ja.spoken import Spoken
from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders
from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.engine.token import Token
from spacy_ws.stages.kana.building import LONGEST_PHRASE, Homograph, Phrase
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import fold

LONGEST_NAME = 6
Found = Iterator[tuple[str, Listed]]


def phrases(
    folders: Folders, reader: Segmenter, words: Mapping[str, Homograph], spoken: Sequence[Spoken]
) -> dict[str, list[Phrase]]:
    finder, align = _Finder(folders, reader, words), aligner(folders.data)
    found = defaultdict[str, list[Phrase]](list)
    for word, (reading, source, inflects) in chain(finder.in_lists(), finder.in_text(spoken)):
        sounds, size = _among_digits(word, align(word, reading) or []), len(word) - inflects
        if sounds and 1 < len(word) <= LONGEST_PHRASE and all(map(KATAKANA.fullmatch, sounds)):
            own, heard = found[word[:size]], alike("".join(sounds[:size]))
            if all(alike("".join(one.sounds)) != heard for one in own):
                own.append(Phrase(sounds[:size], source, inflects))
    return found


def _among_digits(word: str, sounds: list[str]) -> list[str]:
    """Each character of a phrase needs a sound, so a number's later digits get a kana each."""
    shared = sounds.copy()
    for number in re.finditer(r"\d{2,}", word if sounds else ""):
        start, end = number.span()
        if (size := len(sounds[start]) - (end - start - 1)) > 0:
            shared[start:end] = [sounds[start][:size], *sounds[start][size:]]
    return shared


class _Finder:
    def __init__(self, folders: Folders, reader: Segmenter, words: Mapping[str, Homograph]) -> None:
        self._folders, self._reader, self._words = folders, reader, words
        self._listed = listed(folders.data)
        self._lexicon = model_of(reader).get(LexiconSection).reader.trie

    def in_lists(self) -> Found:
        people = people_in_text(self._folders)
        with progress("Finding misread phrases", len(self._listed)) as advance:
            for word, (first, *others) in self._listed.items():
                advance(1)
                right = {alike(e.reading) for e in (first, *others) if e.source == first.source}
                if first.source == Source.PERSON:
                    if word not in people:
                        continue
                    first, right = first._replace(reading=people[word]), {alike(people[word])}
                frames = ["{}。"] if first.inflects else ["{}の", "は{}。"]
                is_short = first.source < Source.PLACE or len(word) <= LONGEST_NAME
                if is_short and any(self._is_needed(one, word, first, right) for one in frames):
                    yield word, first

    def _is_needed(self, frame: str, word: str, entry: Listed, right: set[str]) -> bool:
        start = frame.index("{}")
        in_frame = self._reader.tokens(frame.format(word))
        tokens = self._pieces(in_frame, start, start + len(word), entry.source == Source.OWN)
        has_particle = any(token.pos == "ADP" for token in tokens)
        if not tokens or (has_particle and entry.source > Source.COMMON and len(word) < 4):
            return False  # 犬の子 is seldom インノコ
        if _heard(tokens) in right:
            # A piece that has an unusual reading here may lose it in another context.
            return entry.source < Source.PLACE and not all(map(self._is_usual, tokens))
        # Some small place is spelled like any well-known one, as 神戸駅 is also カンベエキ.
        first = tokens[0]
        is_well_known = first.pos == "PROPN" and len(first.text) > 1 and first.text in self._words
        changes_it = not alike(entry.reading).startswith(_heard([first]))
        return not (entry.source >= Source.PLACE and is_well_known and changes_it)

    def _is_usual(self, token: Token) -> bool:
        word = self._words.get(token.text)
        return word is None or token.reading == next(iter(word.readings))

    def _pieces(
        self, tokens: Sequence[Token], start: int, end: int, is_own: bool = False
    ) -> list[Token]:
        """The words of a span, if it may be a phrase. The rules read 五分, but not 四十九日."""
        inside = [token for token in tokens if start <= token.start and token.end <= end]
        is_whole = sum(len(token.text) for token in inside) == end - start
        is_known_word = len(inside) == 1 and self._lexicon.get(fold(inside[0].text))
        is_number = len(inside) > 1 and all(token.tag == "名詞-数詞" for token in inside[:-1])
        is_counted = (
            is_number and inside[-1].text in counters.texts() and not inside[0].text.isdecimal()
        )
        return inside if is_whole and not (is_known_word or (is_counted and not is_own)) else []

    def in_text(self, spoken: Sequence[Spoken]) -> Found:
        """Each is a part of a corpus, or a word of a teacher's dictionary, so no private name."""
        for (text, _, _), parts in spoken:
            tokens = self._reader.tokens(text)
            for start, end, reading in (part for part in parts if part[1] > part[0] + 1):
                pieces, word = self._pieces(tokens, start, end), fold(text[start:end])
                if pieces and _heard(pieces) != alike(reading) and KANJI.search(word):
                    entries = self._listed.get(word, ())
                    entry = next((e for e in entries if alike(e.reading) == alike(reading)), None)
                    if entry:
                        yield word, entry._replace(inflects=False)
                    elif reading.count("ー") == word.count("ー") and word.isalpha():
                        yield word, Listed(reading, Source.TEXT)


def _heard(tokens: Sequence[Token]) -> str:
    return alike("".join(token.reading or "" for token in tokens))


def people_in_text(folders: Folders) -> dict[str, str]:
    """Sudachi lists a great many names, each in several ways. Text shows which it prefers."""
    tokenizer = teachers.sudachi_dictionary().tokenizer("C")
    is_person = teachers.sudachi_dictionary().pos_matcher([(None, None, "人名")])
    names = (name for name in raw_files(folders) if name.startswith(("wikipedia", "news")))
    lines = chain.from_iterable(raw_lines(raw_files(folders)[name]) for name in names)
    words = chain.from_iterable(tokenizer.tokenize(line[: teachers.LONGEST_LINE]) for line in lines)
    return {word.surface(): word.reading_form() for word in filter(is_person, words)}
