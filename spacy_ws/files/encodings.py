"""Works out which encoding some bytes are in, or says that it cannot."""

import codecs
import re
from collections.abc import Sequence
from contextlib import suppress

from spacy_ws.files.plausibility import ENCODINGS_OF_HAN, log_likelihood, share_of_common
from spacy_ws.support.errors import InputError

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    "\ufeff".encode("gb18030"): "gb18030",
}
# Five CJK characters in a row in UTF-8 do not arise by chance in another encoding.
UTF8_RUN = re.compile(rb"(?:[\xe3-\xe9][\x80-\xbf]{2}){5}")

# Files labelled with the narrow name routinely use the wider set.
_WIDER = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950"}
_WIDER |= {"tis-620": "cp874", "iso8859-11": "cp874"}
_DETECTED = {**_WIDER, "shift_jis_2004": "cp932", "euc_jis_2004": "euc_jp", "big5hkscs": "cp950"}
_EXTENSIONS = {"cp950": "big5hkscs", "big5hkscs": "cp950", "euc_jp": "euc_jis_2004"}
_HINT_WEIGHT, _HINT_PRIOR, _CLEAR_LEAD, _LEAST_CONFIDENCE = 3.0, 0.01, 2.0, 0.06
_JUDGED_BYTES, _HINT_NATS, _CLEAR_NATS = 4000, 3.0, 2.0
_KANA, _KANA_ENCODINGS, _LEAST_KANA = re.compile("[ぁ-んァ-ヶー]"), ("cp932", "euc_jp"), 3
# Encodings that are never guessed, but are worth naming when the text would look like this.
_OTHERS = {
    "cp949": re.compile(r"[\0-\x7f]*[가-힣][\0-\x7f가-힣]*"),
    "cp1252": re.compile(r"(?s)(?!.*[^\0-\x7f]{3}).*[A-Za-z].*"),
}


def _decode_extension(error: UnicodeError) -> tuple[str, int]:
    """Read one character that only a sister encoding has."""
    if isinstance(error, UnicodeDecodeError):
        pair = error.object[error.start : error.start + 2]
        if error.encoding == "gb18030" and pair[:1] == b"\x80":  # as CP936 writes it
            return "€", error.start + 1
        if error.encoding in _EXTENSIONS:
            try:
                return pair.decode(_EXTENSIONS[error.encoding]), error.start + 2
            except UnicodeDecodeError:
                pass
    raise error


codecs.register_error("spacy_ws.extend", _decode_extension)


def make_decoder(encoding: str) -> codecs.IncrementalDecoder:
    return codecs.getincrementaldecoder(encoding)("spacy_ws.extend")


def finish(decoder: codecs.IncrementalDecoder, encoding: str) -> str:
    """What it still holds at the end. Left to itself, it would drop all after CP936's €."""
    if encoding == "gb18030":
        return decoder.getstate()[0].decode(encoding, "spacy_ws.extend")
    return decoder.decode(b"", final=True)


def canonical_name(encoding: str) -> str:
    """Python lacks some of the names that the web, Java and Windows use."""
    plain = re.sub("^x[-_]", "", encoding.strip().lower())
    page = re.fullmatch(r"(?:cs)?(?:windows|win|ms|dos)[-_]?(\d+|31j)", plain)
    plain = f"cp{page[1]}".replace("31j", "932") if page else plain
    try:
        "".encode(plain)  # rejects codecs that are not for text, such as base64
        name = codecs.lookup(plain).name
    except (LookupError, ValueError):
        examples = "utf-8, cp932, euc_jp, gb18030, cp950 or cp874"
        raise InputError(f"unknown encoding {encoding!r}; try one such as {examples}") from None
    return _WIDER.get(name, name)


def try_decode(sample: bytes, encoding: str) -> str | None:
    """The text of `sample`, which may end mid-character, or None if it is not valid."""
    try:
        return make_decoder(encoding).decode(sample)
    except UnicodeError:
        return None


def declared(head: bytes) -> str | None:
    """The older encoding that a Shogi record names in its first line, or that its header shows."""
    if found := re.match(rb"(?:#KIF|'CSA) [^\n]*encoding=([\w-]+)", head):
        with suppress(InputError):
            name = canonical_name(found[1].decode())
            if not name.startswith("utf") and try_decode(head, name) is not None:
                return name
    is_kif = any(word.encode("cp932") in head for word in ("\n手数----指手", "手合割：平手"))
    return "cp932" if is_kif and try_decode(head, "cp932") is not None else None


def is_surely_utf8(sample: bytes) -> bool:
    """Whether `sample` is UTF-8 beyond chance, even if a few bytes are damaged."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    wide = len(re.findall("[\u0800-\ud7ff\uf900-\ufffc]", text))
    return wide >= 2 + 4 * text.count("\ufffd") or bool(UTF8_RUN.search(sample))


def guess_seven_bit(sample: bytes) -> str | None:
    """UTF-16 without a mark, or ISO-2022-JP: both can pass for ASCII."""
    if b"\x1b$B" in sample and try_decode(sample, "iso2022_jp_ext"):
        return "iso2022_jp_ext"
    if b"\0" not in sample or is_surely_utf8(sample):
        return None
    # Spaces, digits and line ends put their zero byte on one side.
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    for encoding in ("utf-16-le", "utf-16-be") if odd >= even else ("utf-16-be", "utf-16-le"):
        text = (try_decode(sample, encoding) or "\0")[:2000]
        if "\0" not in text and sum(map(_is_everyday, text)) >= 0.9 * len(text):
            return encoding
    return None


def _is_everyday(character: str) -> bool:
    if character < " ":
        return character in "\t\r\n"
    return any(
        character.encode(name, "ignore") for name in ("shift_jis", "gb2312", "big5", "cp874")
    )


def guess_legacy(
    sample: bytes, known: Sequence[str], likely: Sequence[str]
) -> tuple[str | None, list[str]]:
    """The encoding of bytes that are not UTF-8 if a `known` one clearly leads, and the contenders.

    Those that are `likely` get a head start.
    """
    if by_kana := _by_kana(sample, likely):
        return by_kana, [by_kana]
    import chardet

    scores = {_DETECTED.get(name, name): 0.0 for name in known}
    for result in chardet.detect_all(sample, ignore_threshold=True):
        if result["encoding"]:
            name = codecs.lookup(result["encoding"]).name
            name = _DETECTED.get(name, name)
            scores[name] = max(scores.get(name, 0.0), result["confidence"])
    for name in scores:
        if name in likely:
            scores[name] = (scores[name] + _HINT_PRIOR) * _HINT_WEIGHT

    # A strong candidate stays in despite a bad byte, so that the error can name its line.
    ranked = sorted(scores, key=lambda name: -scores[name])
    ranked = [name for name in ranked if scores[name] > 0.5 or try_decode(sample, name) is not None]
    if not ranked:
        return None, []
    best, runner_up = ranked[0], scores[ranked[1]] if len(ranked) > 1 else 0.0
    others = [
        name for name, looks in _OTHERS.items() if looks.fullmatch(try_decode(sample, name) or "")
    ]
    contenders = list(dict.fromkeys([*others, best, *(name for name in ranked if name in known)]))
    if best not in known or scores[best] < max(_LEAST_CONFIDENCE, _CLEAR_LEAD * runner_up):
        return None, contenders
    if rival := _likelier(sample, best, likely):
        return None, list(dict.fromkeys([rival, *contenders]))
    if best == "cp950" and _has_hong_kong_characters(sample):
        best = "big5hkscs"
    return best, contenders


def _by_kana(sample: bytes, likely: Sequence[str]) -> str | None:
    """chardet counts on kanji. Yet other encodings' letters seldom read as common kana."""
    for name in _KANA_ENCODINGS:
        text = try_decode(sample[:_JUDGED_BYTES], name) or ""
        wide, kana = sum(not c.isascii() for c in text), _KANA.findall(text)
        is_kana = 2 * len(kana) >= wide and len(set(kana)) >= _LEAST_KANA - (name in likely)
        if is_kana and share_of_common(text, name) >= 0.8 and not _likelier(sample, name, likely):
            return name
    return None


def _likelier(sample: bytes, best: str, likely: Sequence[str]) -> str | None:
    """Another encoding that gives Han which is as common. A few words are valid in several."""
    if best not in ENCODINGS_OF_HAN:
        return None
    texts = {name: try_decode(sample[:_JUDGED_BYTES], name) for name in ENCODINGS_OF_HAN}
    nats = {
        name: log_likelihood(text, name) + _HINT_NATS * (name in likely)
        for name, text in texts.items()
        if text is not None
    }
    rival = max(nats.keys() - {best}, key=lambda name: (nats[name], name), default=None)
    return rival if rival and best in nats and nats[rival] > nats[best] - _CLEAR_NATS else None


def _has_hong_kong_characters(sample: bytes) -> bool:
    return "\ufffd" in codecs.getincrementaldecoder("cp950")("replace").decode(sample)
