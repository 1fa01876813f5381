"""Tells whether what was read from a file looks like the words of a text.

Whatever no reader claims is taken as plain words. So this judges the result, and knows no format.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from spacy_ws.files.corpora.checks import looks_segmented
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError

SENTENCES_JUDGED = 500
_LONGEST_JUDGED = 100  # characters of a word

# A letter of any script but Latin, which is the script of labels.
_LETTER = r"[^\W\d_a-zA-Z\u00c0-\u02ff\u1e00-\u1effａ-ｚＡ-Ｚ]"
_HAS_LETTER = re.compile(_LETTER).search
_IS_TAG_NAME = re.compile(
    r"\w{0,4}([名動动副助代数量介叹连]|形容|形状|連体|接続)[詞词](\W\S*)?|(補助)?記号\S*|接[頭尾]辞\S*"
).fullmatch
_IS_CODE = re.compile(r"[A-Z]+|[a-z]{1,5}|.*[\W\d_].*|.*[\u00e0-\u01dc].*").fullmatch
# These are searched for in a sentence's words, with spaces between. <unk> stands for a word.
_MARKUP = re.compile(
    r"""<(?!(?i:unk|url|num|n|user)>)[/?!]?[A-Za-z][\w:.-]*( [\w:-]+ ?=[^<>]*|/)?>"""
    r"|(^| )(\[(CLS|SEP|PAD|BOS|EOS)\]|[BE]OS|-DOCSTART-|__label__\S+)( |$)"
    r"|^[*%][A-Za-z0-9]+:( |$)|^# ?[\w ]{1,30} = |^# ?S-ID",
    re.ASCII,
)
_IS_WRAPPED = re.compile(
    rf"""[\[({{]*[ub]?(['"]).+\1[\])}}]*[,:]?[\])}}]*|.*{_LETTER}\W{{0,3}}[/|_#\\:@^=(\[{{]+[A-Za-z0-9].*"""
    rf"|[A-Za-z]+\d?[/|_#:=(\[]{_LETTER}.*|[\[({{<]{_LETTER}.*[\])}}>]|.*{_LETTER}\W{{0,3}}[,\]@|]+"
).fullmatch

Sign = Callable[[Sequence[Sentence]], list[tuple[Sentence, str]]]


def check_reading(sentences: Sequence[Sentence], title: str) -> None:
    """`sentences` are the first of a file, as the format with this title gave them."""
    sentences = [sentence for sentence in sentences if sentence.words]
    if not looks_segmented(sentences):  # raw text, whose lines nobody will take for words
        return
    for problem, sign in _SIGNS.items():
        for sentence, example in sign(sentences)[:1]:
            raise InputError(
                f"{sentence.place}: read as {title}, {' '.join(sentence.words)[:80]!r} does not "
                f"look like the words of a text, as {example[:30]!r} seems to be {problem}. Keep "
                "only the words, or name the format with --corpus-format, which is then obeyed"
            )


def _markup(sentences: Sequence[Sentence]) -> list[tuple[Sentence, str]]:
    found = [(one, _MARKUP.search(" ".join(one.words)[:5000])) for one in sentences]
    marked = [(sentence, match[0].strip()) for sentence, match in found if match]
    is_lone_word = len(marked) == 1 and _HAS_LETTER(marked[0][0].text)  # a text may quote a tag
    return marked if len(marked) > 0.005 * len(sentences) and not is_lone_word else []


def _separators(sentences: Sequence[Sentence]) -> list[tuple[Sentence, str]]:
    """One line of code that keeps coming between lines of text."""
    lines = [" ".join(sentence.words) for sentence in sentences]
    codes = Counter(
        line for line in lines if re.fullmatch(r"[-=*#_~]{3,}|[\W_]*[A-Z_]{3,}\W*", line)
    )
    for line, count in codes.most_common(1):
        if count > max(2, 0.02 * len(lines)) and any(map(_HAS_LETTER, lines)):
            return [(sentences[lines.index(line)], line)]
    return []


def _wrapping(sentences: Sequence[Sentence]) -> list[tuple[Sentence, str]]:
    """As in ['猫', and 猫|n and 猫(n)."""
    words = [(one, word) for one in sentences for word in one.words if re.search(r"\w", word)]
    wrapped = [(one, word) for one, word in words if _IS_WRAPPED(word[:_LONGEST_JUDGED])]
    return wrapped if len(wrapped) > max(1, 0.15 * len(words)) else []


def _is_label(word: str) -> bool:
    word = word[:_LONGEST_JUDGED]
    return bool(_IS_TAG_NAME(word) or (re.search(r"[^\W_]", word) and not _HAS_LETTER(word)))


def _of_text(sentences: Sequence[Sentence]) -> list[Sentence]:
    return [sentence for sentence in sentences if _HAS_LETTER(sentence.text)]


def _tags(sentences: Sequence[Sentence]) -> list[tuple[Sentence, str]]:
    """Nearly every sentence has as many codes as words. Loanwords are fewer, and longer."""
    tagged, word_count, texts = [], 0, _of_text(sentences)
    for sentence in texts:
        codes = [one for one in sentence.words if _is_label(one) and _is_code(one)]
        words = [one for one in sentence.words if _HAS_LETTER(one) and not _is_label(one)]
        if len(codes) >= max(0.9 * len(words), 1):
            tagged.append((sentence, codes[0]))
            word_count += len(words)
    return tagged if len(tagged) > 0.8 * len(texts) and (word_count > 3 or len(tagged) > 2) else []


def _is_code(label: str) -> bool:
    return bool(_IS_TAG_NAME(label) or _IS_CODE(label[:_LONGEST_JUDGED]))


def _fields(sentences: Sequence[Sentence]) -> list[tuple[Sentence, str]]:
    """An id or a class at one end of nearly every sentence."""
    texts = _of_text(sentences)
    for end in (0, -1):
        found = [(one, one.words[end]) for one in texts if _is_label(one.words[end])]
        if len(found) > 0.9 * len(texts) and len({one.words for one, _ in found}) > 2:
            return found
    return []


def _tiers(sentences: Sequence[Sentence]) -> list[tuple[Sentence, str]]:
    """A line of codes for each line of text."""
    coded = [
        (sentence, sentence.words[0])
        for sentence in sentences
        if len(labels := list(filter(_is_label, sentence.words))) > 1
        and all(_is_code(label) and not re.fullmatch("[a-z]{3,}", label) for label in labels)
        and not any(_HAS_LETTER(word) and not _is_label(word) for word in sentence.words)
    ]
    text_count = len(_of_text(sentences))
    return coded if text_count and len(coded) >= max(2, 0.4 * text_count) else []


_SIGNS: dict[str, Sign] = {
    "markup": _markup,
    "a separator": _separators,
    "a word with a label or quotes on it": _wrapping,
    "a tag or an offset": _tags,
    "an id or a label": _fields,
    "on a line of labels": _tiers,
}
