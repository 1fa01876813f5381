"""Saves a `tokenizers.Tokenizer` with its segmenter. See docs/hugging-face.md for the files."""

import json
from pathlib import Path

from tokenizers import Tokenizer

from spacy_ws.notices import write_notices
from spacy_ws.support.errors import InputError, ModelError
from spacy_ws.support.output import PathLike, atomic_output
from tokenizer_ext.backend import Backend, parts_of
from tokenizer_ext.parts import Parts
from tokenizer_ext.splitting import WordSplitter

TOKENIZER_FILE = "tokenizer.json"
SEGMENTER_FILE = "segmenter.sws"
FORMAT_VERSION = 1
# `tokenizers` refuses a version that it does not know, and quotes it. So no loader can
# silently drop the segmenter.
_GUARD = (
    "this tokenizer needs spacy-ws: use tokenizer_ext.load_tokenizer, or, if save_pretrained "
    "wrote it, import tokenizer_ext before AutoTokenizer loads it"
)


def save_tokenizer(tokenizer: Tokenizer | Backend, folder: PathLike) -> None:
    """Write a tokenizer that uses `pre_tokenizer`, alone or in a `Sequence`, to a folder."""
    if not isinstance(tokenizer, (Tokenizer, Backend)):
        raise TypeError("expected a tokenizers.Tokenizer; others are saved by save_pretrained")
    parts = parts_of(tokenizer)
    Path(folder).mkdir(parents=True, exist_ok=True)
    write_parts(parts, Path(folder, TOKENIZER_FILE), Path(folder, SEGMENTER_FILE))


def load_tokenizer(folder: PathLike) -> Tokenizer:
    """Read what `save_tokenizer` or `SegmenterTokenizerFast.save_pretrained` wrote.

    No pre-tokenizer can number words and keep the tokens, so a wrapped tokenizer comes back as
    a stand-in with the same methods.
    """
    parts = read_parts(Path(folder, TOKENIZER_FILE), Path(folder, SEGMENTER_FILE))
    if parts.splitter is None:
        raise ModelError(f"{folder}: was not saved by spacy-ws; load it with tokenizers itself")
    return Backend(parts) if parts.position is None else parts.assemble()


def write_parts(parts: Parts, tokenizer_file: PathLike, segmenter_file: PathLike) -> list[str]:
    """Returns the paths of the notices that it wrote too."""
    if parts.splitter is None:
        raise InputError("the tokenizer has no spacy-ws pre-tokenizer; use tokenizer.save()")
    native = json.loads(parts.native_json)
    ours = {
        "format_version": FORMAT_VERSION,
        "tokenizers_version": native["version"],
        "position": parts.position,
        "keep_whitespace": parts.splitter.keep_whitespace,
    }
    with atomic_output(tokenizer_file) as file:
        contents = {**native, "version": _GUARD, "spacy_ws": ours}
        file.write(json.dumps(contents, ensure_ascii=False, indent=1).encode())
        parts.splitter.segmenter.save(segmenter_file)
    return write_notices(parts.splitter.segmenter, Path(segmenter_file).parent)


def is_saved_by_us(tokenizer_file: PathLike) -> bool:
    return b'"this tokenizer needs spacy-ws' in Path(tokenizer_file).read_bytes()


def read_parts(tokenizer_file: PathLike, segmenter_file: PathLike | None) -> Parts:
    """Those of a file that `tokenizers` saved have no splitter."""
    try:
        native = json.loads(Path(tokenizer_file).read_bytes())
        if "model" in native and "spacy_ws" not in native and not is_saved_by_us(tokenizer_file):
            return Parts(json.dumps(native), None, None)
        ours = native.pop("spacy_ws")
        if ours["format_version"] > FORMAT_VERSION:
            raise ModelError(f"{tokenizer_file}: was saved by a newer spacy-ws; upgrade spacy-ws")
        native["version"] = ours["tokenizers_version"]
        position = None if ours["position"] is None else int(ours["position"])
        keep_whitespace = ours["keep_whitespace"]
    except ModelError:
        raise
    except OSError as error:
        raise ModelError(f"{tokenizer_file}: cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise ModelError(f"{tokenizer_file}: is no tokenizer, or is damaged") from error
    if segmenter_file is None or not Path(segmenter_file).exists():
        raise ModelError(f"{tokenizer_file}: its {SEGMENTER_FILE} is missing")
    return Parts(json.dumps(native), WordSplitter(Path(segmenter_file), keep_whitespace), position)
