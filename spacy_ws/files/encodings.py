"""Works out which encoding some bytes are in, or says that it cannot."""

import codecs
import re
from collections.abc import Sequence
from contextlib import suppress

from spacy_ws.files.plausibility import likelier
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
_EXTENSIONS = {"cp950": "big5hkscs", "big5hkscs": "cp950", "euc_jp": "euc_jis_2004"}
# Those that may be guessed, by chardet's names, with the names that we read them by.
_GUESSED = {"cp932": "cp932", "euc_jis_2004": "euc_jp", "gb18030": "gb18030"}
_GUESSED |= {"big5hkscs": "cp950", "cp874": "cp874"}
# Korean, Western and Cyrillic text would otherwise pass for the least unlikely of those.
_NEVER_GUESSED = ("cp949", "cp1252", "cp1251", "koi8-r")
_HINT_WEIGHT, _HINT_PRIOR, _CLEAR_LEAD, _LEAST_CONFIDENCE = 3.0, 0.01, 2.0, 0.04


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
    """UTF-16 without a mark, or ISO-2022-JP: both can pass for ASCII.

    chardet misses such UTF-16 where spaces and line ends are few, as in Chinese and Japanese.
    """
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


def guess_legacy(sample: bytes, likely: Sequence[str]) -> tuple[str | None, list[str]]:
    """The encoding of bytes that are not UTF-8, if one clearly leads, and the contenders.

    Those that are `likely` get a head start.
    """
    import chardet

    # chardet rules out an encoding whose first bytes vary too little, as those of kana do.
    for name in ("cp932", "euc_jp"):
        if _is_mostly_kana(sample, name, least=2 if name in likely else 3) and not likelier(
            sample, name, likely
        ):
            return name, [name]
    results = chardet.detect_all(
        sample,
        ignore_threshold=True,
        include_encodings=[*_GUESSED, *_NEVER_GUESSED],
        compat_names=False,
    )
    scores = {name: 0.0 for name in _GUESSED.values() if try_decode(sample, name) is not None}
    for result in results:
        if found := result["encoding"]:
            scores[_GUESSED.get(found, found)] = result["confidence"]
    for name in scores.keys() & likely:
        scores[name] = (scores[name] + _HINT_PRIOR) * _HINT_WEIGHT

    ranked = sorted(scores, key=lambda name: -scores[name] * (1 + (name in _NEVER_GUESSED)))
    foreign = [name for name in ranked if name in _NEVER_GUESSED]
    ranked = [name for name in ranked if name not in foreign[1:]]
    top, runner_up, *_ = [*sorted(scores.values(), reverse=True), 0, 0]
    if top < max(_LEAST_CONFIDENCE, _CLEAR_LEAD * runner_up) or ranked[0] in _NEVER_GUESSED:
        return None, ranked
    if rival := likelier(sample, ranked[0], likely):
        return None, list(dict.fromkeys([rival, *ranked]))
    if ranked[0] == "cp950" and "\ufffd" in sample.decode("cp950", "replace")[:-1]:
        return "big5hkscs", ranked
    return ranked[0], ranked


def _is_mostly_kana(sample: bytes, encoding: str, least: int) -> bool:
    wide = re.sub(r"[\0-\x7f]", "", try_decode(sample, encoding) or "")
    kana = re.findall("[ぁ-んァ-ヶー]", wide)
    return 2 * len(kana) >= len(wide) and len(set(kana)) >= least
