"""Works out which encoding some bytes are in, or says that it cannot."""

import codecs
import re
from collections.abc import Sequence

from spacy_ws.io.errors import InputError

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


def canonical_name(encoding: str) -> str:
    try:
        "".encode(encoding)  # rejects codecs that are not for text, such as base64
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; try utf-8, cp932 or gb18030") from None
    return _WIDER.get(name, name)


def try_decode(sample: bytes, encoding: str) -> str | None:
    """The text of `sample`, which may end mid-character, or None if it is not valid."""
    try:
        return make_decoder(encoding).decode(sample)
    except UnicodeError:
        return None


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
    contenders = [name for name in ranked if name in known or name == best]
    if best not in known or scores[best] < max(_LEAST_CONFIDENCE, _CLEAR_LEAD * runner_up):
        return None, contenders
    if best == "cp950" and _has_hong_kong_characters(sample):
        best = "big5hkscs"
    return best, contenders


def _has_hong_kong_characters(sample: bytes) -> bool:
    return "\ufffd" in codecs.getincrementaldecoder("cp950")("replace").decode(sample)
