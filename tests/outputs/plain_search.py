"""A plain statement of which terms an index and a query get, given a model's words.

It covers texts in which each character is one unit and each number is well formed. The kinds of
the characters are spelled as a string, so that most rules are patterns: 第3回のWi-Fi is HDHhLL.LL.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise

from spacy_ws.engine.segmenter import engine_of
from spacy_ws.outputs.terms import folding, stop_words
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.text import characters as c
from spacy_ws.text.spelling import in_hiragana, in_katakana, key_of
from spacy_ws.text.units import Units

KINDS = {c.HAN: "H", c.NUMERAL: "N", c.DIGIT: "D", c.LATIN: "L"}
KINDS |= {c.HIRAGANA: "h", c.KATAKANA: "k", c.LETTER: "o"}
HAN, NUMBER, SPELLED = "HN", "DN", "hko"
COUNTERS = "年月日回人円元个丁"  # those that the tests' texts can hold
DIGITS = str.maketrans("〇一二三四五六七八九两", "01234567892", ",")
UNITS = {"亿": 10**8, "万": 10**4, "千": 1000, "百": 100, "十": 10}
DOUBT, CERTAINTY = c.SCORE_SCALE * 7 // 8, c.SCORE_SCALE * 5 // 2


def amount(number, is_clipped=False):
    """In plain digits, or None. Clipped, 三百五 is 350."""
    digits = number.translate(DIGITS)
    if not UNITS.keys() & set(number):
        is_range = (
            len(number) == 2 and not number.isascii() and int(digits[1]) - int(digits[0]) == 1
        )
        return None if is_range else re.sub(r"^0(?=\d$)", "", digits)

    def value(part):
        unit = next((unit for unit in UNITS if unit in part), None)
        if unit is None:
            return Fraction(part or 0)
        times, _, rest = part.partition(unit)
        if is_clipped and re.fullmatch(r"\d", rest):
            return (value(times or "1") + Fraction(rest) / 10) * UNITS[unit]
        return value(times or "1") * UNITS[unit] + value(rest)

    return None if number[0] in "万亿" else str(value(digits))


@dataclass
class Word:
    start: int
    end: int
    kinds: str
    role: str = "sign"
    norm: str | None = None
    is_noun: bool = False
    compound: tuple[str, int, int] | None = None  # that ends with it

    def has(self, kinds):
        return bool(set(self.kinds) & set(kinds))

    def is_han(self):
        return set(self.kinds) <= set(HAN)


class Text:
    def __init__(self, model, text):
        self.model, self.language = model, model.info()["options"]["language"]
        self.is_labelled, self.kernel = self.language == "ja", engine_of(model).kernel
        self.text = text = text.translate(folding.before_cutting(self.language))
        cutter = in_grain(model, True) if self.is_labelled else model
        units = Units.of(engine_of(cutter).units(text, decided=True))
        assert len(units.code) == len(text)
        self.gaps, self.keys = units.gap, self.spelled(text)
        self.kinds = "".join(KINDS.get(kind, ".") for kind in units.kind)
        self.scores = memoryview(self.kernel.scores(text)).cast("h")
        self.words = self.read_words(cutter)

    def spelled(self, word):
        return key_of(word, self.language).translate(folding.in_terms(self.language, False)).lower()

    def read_words(self, cutter):
        roles = {"function": stop_words.FUNCTION_WORDS, "question": stop_words.QUESTION_WORDS}
        role_of = {
            key_of(word, self.language): role
            for role, lists in roles.items()
            for word in lists.get(self.language, "").split()
        }
        coarse = {token.end: token for token in cutter.tokens(self.text)}
        words = [Word(0, 0, "")]
        for token in self.model.tokens(self.text):
            if token.start > words[-1].end:
                words.append(Word(words[-1].end, token.start, "."))
            word = Word(token.start, token.end, self.kinds[token.start : token.end])
            if word.kinds.strip("."):
                word.role = role_of.get(key_of(token.text, self.language), "content")
            if self.is_labelled:
                word.norm, whole = self.spelled(token.norm), coarse.get(token.end)
                word.is_noun = word.role == "content" and token.pos in ("NOUN", "PROPN")
                if word.role == "content" and token.pos in stop_words.FUNCTION_POS:
                    word.role = "function"
                if whole and whole.start < token.start:
                    word.compound = self.spelled(whole.norm), whole.start, whole.end
            words.append(word)
        words.append(Word(len(self.text), len(self.text), ""))
        # Two Han characters that stand alone are never stop words.
        for before, left, right, after in zip(*(words[k:] for k in range(4)), strict=False):
            is_alone = not (before.has(HAN + SPELLED) or after.has(HAN + SPELLED))
            if is_alone and re.fullmatch("[HN]{2}", left.kinds + right.kinds):
                left.role = right.role = "content"
        return words

    def is_of(self, at, kinds):
        return 0 <= at < len(self.kinds) and self.kinds[at] in kinds

    def run_end(self, at, pattern, limit=None):
        return re.compile(pattern).match(self.kinds, at, limit or len(self.kinds)).end()

    def term(self, start, end):
        return self.keys[start:end], start, end

    def without_signs(self, start, end):
        return re.sub("[-.']", "", self.keys[start:end]), start, end

    def is_hyphen(self, at):
        around, sign = self.kinds[at - 1 : at + 2 : 2], self.keys[at : at + 1]
        return around in {".": ["LL"], "-": ["LL", "LD", "DL"]}.get(sign, [])

    def is_bridged(self, left, right):
        """Whether a pair stands for a word of one character at this cut."""
        is_short = 1 in (len(left.kinds), len(right.kinds))
        return is_short and all(one.is_han() and one.role == "content" for one in (left, right))

    def number_end(self, start, limit=None):
        digits = r"\d[.](?=\d)|\d,(?=\d{3}(?!\d))"
        end, limit = start, limit or len(self.text)
        while end < limit:
            is_inner = end + 1 < limit and re.compile(digits, re.ASCII).match(self.keys, end - 1)
            is_cut = (
                end > start and self.kinds[end - 1 : end + 1] == "DD" and self.gaps[end] == c.CUT
            )
            if is_cut or not (self.is_of(end, NUMBER) or is_inner):
                break
            end += 1
        return end

    def rarity(self, start, end):
        return self.kernel.word_rarity(self.text[start:end])

    def is_listed(self, start, end):
        return self.rarity(start, end) < 30


def query_terms(model, typed, keeps_all=False):
    """It keeps its stop words only if it has nothing else."""
    text = Text(model, typed)
    words, terms = text.words, []
    is_question = not keeps_all and any(word.role == "question" for word in words)
    numbers = dict(numbers_asked(text))
    covered = {at for _, start, end in numbers.values() for at in range(start, end)}
    paired, done = set(), 0
    for k, word in enumerate(words):
        if word.start < done or word.role == "sign" or (word.role != "content" and not keeps_all):
            continue
        if compound := is_question and compound_from(words[k:]):
            terms.append(compound)
            done = compound[2]
        elif word.has(SPELLED) or (word.has("L") and text.keys[word.end - 1] in "+#"):
            own = text.keys[word.start : word.end]
            terms.append(((word.has(SPELLED) and word.norm) or own, word.start, word.end))
        else:
            for at in range(word.start, word.end):
                if at in numbers:
                    terms.append(numbers[at])
                elif at in covered:
                    continue
                elif text.is_of(at, HAN):
                    may_pair = at + 1 < word.end or text.is_bridged(word, words[k + 1])
                    if may_pair and text.is_of(at + 1, HAN) and at + 1 not in covered:
                        terms.append(text.term(at, at + 2))
                        paired.add(at + 1)
                    elif at not in paired:
                        terms.append(text.term(at, at + 1))
                elif text.is_of(at, "L"):
                    end = text.run_end(at, "L+")
                    if text.is_hyphen(end) and text.is_of(end + 1, "L"):
                        end = text.run_end(end + 1, "L+")
                    terms.append(text.without_signs(at, end))
                    covered.update(range(at, end))
    return terms if terms or keeps_all else query_terms(model, typed, keeps_all=True)


def compound_from(words):
    for count, last in enumerate(words[:8]):
        if last.role != "content":
            break
        if count and last.compound and last.compound[1] == words[0].start:
            return last.compound
        if last.has("DNL"):
            break
    return None


def numbers_asked(text):
    """Digits always are one. Numerals are after 第, or where they start a word and count things."""
    done = 0
    for word in text.words:
        for at in range(word.start, word.end):
            if (
                word.role != "content"
                or word.has(SPELLED)
                or at < done
                or not text.is_of(at, NUMBER)
            ):
                continue
            is_left_over = text.is_of(at - 1, NUMBER)
            end = text.number_end(at, text.run_end(at, "[^N]*", word.end) if is_left_over else None)
            if text.is_of(at, "N"):
                is_counted = not text.is_of(end, HAN) or text.keys[end] in COUNTERS
                is_counted = at == word.start and (is_counted or text.gaps[end] == c.CUT)
                if is_left_over or not (is_counted or text.keys[:at].endswith("第")):
                    continue
            if value := amount(text.keys[at:end], is_clipped=text.language == "zh"):
                yield at, (value, at, end)
                done = end


def index_terms(model, document):
    """The terms that must be there, and the stretches that also give their terms as a query."""
    text = Text(model, document)
    terms, alone = set(), set()
    for before, word in zip(text.words, text.words[1:], strict=False):
        if word.role == "sign":
            continue
        own = text.term(word.start, word.end)
        if word.has(SPELLED):
            terms.add((word.norm or own[0], word.start, word.end))
            alone.add((word.start, word.end))
        elif not (word.has(HAN) and word.has("D")):
            terms |= {own, (word.norm or own[0], word.start, word.end)}
        terms.update(filter(None, [word.compound]), han_terms(text, before, word))
        terms.update(number_terms(text, word))
    terms.update(latin_terms(text))
    for start, end, is_spelled in listed_words(text):
        terms.add(text.term(start, end))
        alone.update([(start, end)] * is_spelled)
    borrowed = {
        (term, start, end)
        for start, end in alone
        for term, _, _ in query_terms(model, text.text[start:end])
    }
    return terms | set(kanji_pairs(text)), borrowed | set(other_spellings(model, text))


def kanji_pairs(text):
    """Those of a normal form without its kana, and with a lone kanji after it."""
    for word, after in pairwise(text.words):
        kanji = re.findall("[一-鿿]", word.norm or "")
        if word.role == "content" and word.has("hk") and len(kanji) > 1:
            if len(word.norm) > 2:
                yield from (("".join(pair), word.start, word.end) for pair in pairwise(kanji))
            if after.role == "content" and after.kinds in HAN and word.kinds[-1] not in HAN:
                yield kanji[-1] + text.keys[after.start], word.start, after.end


def other_spellings(model, text):
    """Of a noun in the other kana and in its normal form, and of kana that are no word."""
    for word in (word for word in text.words if word.is_noun and word.has("hk")):
        own = text.text[word.start : word.end]
        for other in {in_katakana(own), in_hiragana(own)} - {own} if len(own) > 1 else ():
            asked = model.terms(other, mode="query", offsets=True)
            if asked and asked[0][1:] == (0, len(own)) and not is_stop_word(model, other):
                yield asked[0][0], word.start, word.end
        if re.fullmatch("..+[ぁ-ゖ]", word.norm):
            yield from ((one, word.start, word.end) for one in model.terms(word.norm, mode="query"))
    for start, end in combinations(range(len(text.text) + 1), 2):
        own = text.text[start:end]
        is_no_word = re.fullmatch("[ぁ-ゖー]{3,12}", own) and (
            text.rarity(start, end) >= (15 if text.is_of(start - 1, "h") else 30)
        )
        rarest = 11.25 if len(own) == 3 else 15
        if is_no_word and text.kernel.word_rarity(in_katakana(own)) < rarest:
            yield from ((one, start, end) for one in model.terms(in_katakana(own), mode="query"))


def is_stop_word(model, word):
    return all(one.role != "content" for one in Text(model, word).words)


def han_terms(text, before, word):
    """Pairs, and the characters that a query may be left with."""
    at = word.start
    if text.kinds[at - 1 : at + 1] in ("HH", "HN", "NH", "NN") and before.role != "sign":
        is_in_doubt = abs(text.scores[at]) < DOUBT or text.is_of(at - 2, NUMBER)
        is_common = text.scores[at] <= CERTAINTY and text.rarity(at - 1, at + 1) < 12
        is_half_stop = before.role != word.role and is_common
        ends_word = len(before.kinds) > 1 and text.rarity(before.start, at + 1) < 11.5
        is_likely = is_in_doubt or is_half_stop or ends_word
        if text.is_labelled or text.is_bridged(before, word) or is_likely:
            yield text.term(at - 1, at + 1)
    for at in range(word.start, word.end):
        if not text.is_of(at, HAN) or len(word.kinds) == 1:
            continue
        has_left = at > word.start and text.is_of(at - 1, HAN)
        has_right = at + 1 < word.end and text.is_of(at + 1, HAN)
        if has_right and len(word.kinds) > 2:
            yield text.term(at, at + 2)
        follows_number, precedes_number = (text.is_of(at + step, NUMBER) for step in (-1, 1))
        if (
            not (has_left or has_right or word.has("ho"))
            or (follows_number and (not has_right or precedes_number or text.keys[at] in COUNTERS))
            or (has_left and text.is_of(at - 2, NUMBER) and text.keys[at - 1] in COUNTERS)
            or (precedes_number and not has_left)
        ):
            yield text.term(at, at + 1)


def number_terms(text, word):
    """The word's share of each number, the digits between its numerals, and the whole number."""
    places, at = set(), word.start
    while (at := text.run_end(at, "[^DN]*", word.end)) < word.end:
        end = text.number_end(at, word.end)
        places.add((at, end))
        places.update(run.span() for run in re.compile("[^N]+").finditer(text.kinds, at, end))
        if text.is_of(at - 1, "L") and text.is_of(at, "D"):
            places.add((at, text.run_end(at, "D+", end)))
        if at in number_starts(text):
            places.add((at, text.number_end(at)))
        at = end
    for start, end in places:
        number = text.keys[start:end]
        if (value := amount(number)) and value != text.keys[word.start : word.end]:
            yield value, start, end
        if value and (clipped := amount(number, is_clipped=True)) != value:
            yield clipped, start, end


def number_starts(text):
    at = 0
    while (at := text.run_end(at, "[^DN]*")) < len(text.text):
        yield at
        at = text.number_end(at)


def latin_terms(text):
    """For Wi-Fi6: wi, fi, wifi, wi-fi6 and wifi6. For ProMax: also pro and max."""
    kinds = "".join("-" if text.is_hyphen(at) else kind for at, kind in enumerate(text.kinds))
    for chain in re.finditer("[LD]+(-[LD]+)*", kinds):
        if len(set(chain[0])) > 1 and not is_own_word(text, *chain.span()):
            yield text.term(*chain.span())
        if "-" in chain[0]:
            yield text.without_signs(*chain.span())
    for run in re.finditer("L+(?=(-L+)?)", kinds):
        yield text.term(*run.span())
        if run[1]:
            yield text.without_signs(run.start(), run.end(1))
        humps = re.compile(".+?(?:(?<=[a-z])(?=[A-Z])|$)").finditer(text.text, *run.span())
        yield from (text.term(*hump.span()) for hump in humps)


def is_own_word(text, start, end):
    return any((word.start, word.end) == (start, end) for word in text.words)


def listed_words(text):
    """Those between an edge and one of the four before it, unless something parts them."""
    edges = []
    for word in text.words:
        is_spelled = word.has(SPELLED)
        if word.role == "sign" or word.has("LD") or (word.role != "content" and not is_spelled):
            edges = []
            continue
        if not edges or (not is_spelled and text.scores[word.start] > CERTAINTY):
            edges = [word.start]
        inner = [at for at in range(word.start + 1, word.end) if is_inner_edge(text, word, at)]
        for end in [*inner, word.end]:
            for start in edges[-4:]:
                is_term = end == word.end and start in (word.start, (word.compound or "--")[1])
                least_size, rarest = (2, 30) if is_spelled else (3, 11.5)
                if not is_term and end - start >= least_size and text.rarity(start, end) < rarest:
                    yield start, end, is_spelled
            edges.append(end)


def is_inner_edge(text, word, at):
    if not word.has(SPELLED) or text.gaps[at] != c.FREE:
        return False
    is_long_enough = min(at - word.start, word.end - at) >= (3 if word.has("k") else 2)
    are_listed = text.is_listed(word.start, at) and text.is_listed(at, word.end)
    may_part = is_long_enough and not word.has("h") and len(word.kinds) <= 40
    return abs(text.scores[at]) < DOUBT or (may_part and are_listed)
