"""Reads and writes the folders that transformers keeps a tokenizer in."""

import json
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from tokenizers import Tokenizer

from spacy_ws.subwords.base_tokenizer import backend_of
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import atomic_output, check_writable
from spacy_ws.support.progress import logger

MAIN_FILE, CONFIG_FILE = "tokenizer.json", "tokenizer_config.json"
# Some readers prefer these to tokenizer.json, so none may be left from another vocabulary.
_VOCABULARY_FILES = (
    "vocab.json",
    "vocab.txt",
    "merges.txt",
    "tokenizer.model",
    "spiece.model",
    "sentencepiece.bpe.model",
    "tekken.json",
)
_TEMPLATES = "additional_chat_templates"
_SETTINGS_FILES = (
    *("special_tokens_map.json", "added_tokens.json"),
    *("chat_template.jinja", "chat_template.json", _TEMPLATES),
)
# Of a model's folder. All else, such as its weights, stays behind.
_KEPT_FILES = ("*.json", "*.txt", "*.jinja", "*.md", "*.py", "LICEN[CS]E*", "NOTICE*")
_LEFT_FILES = ("*.index.json", "trainer_state.json", ".*")
_NOT_FOUND = "is no file or folder, and could not be fetched from the Hub"

Files = dict[str, bytes]  # by their names in a folder


def plain_files(tokenizer: Tokenizer, roles: Mapping[str, str]) -> Files:
    """`roles` gives special tokens by such names as "eos". This needs no transformers."""
    added = tokenizer.get_added_tokens_decoder().values()
    config = plain_config([token.content for token in added if token.special], roles)
    return {MAIN_FILE: tokenizer.to_str(pretty=True).encode(), CONFIG_FILE: config}


def plain_config(specials: list[str], roles: Mapping[str, str]) -> bytes:
    config = {
        "tokenizer_class": "PreTrainedTokenizerFast",  # the name that every release knows
        "clean_up_tokenization_spaces": False,
        "model_input_names": ["input_ids", "attention_mask"],
        **{f"{role}_token": token for role, token in roles.items()},
        "additional_special_tokens": [token for token in specials if token not in roles.values()],
    }
    return _as_json(config)


class SavedTokenizer:
    """One that is named by its folder, its tokenizer.json, or its name on the Hub."""

    def __init__(self, name: str) -> None:
        path = Path(name).expanduser()
        if path.name == MAIN_FILE and path.with_name(CONFIG_FILE).is_file():
            path = path.parent  # which has its special tokens and chat template
        elif (path / MAIN_FILE).is_file() and {CONFIG_FILE, "config.json"}.isdisjoint(
            file.name for file in path.iterdir()
        ):
            path /= MAIN_FILE
        self.folder = path.parent if path.is_file() else path
        self._files: Files = {}
        if not (path.is_file() or find_spec("transformers")):
            raise InputError(f"{name}: to read this, install spacy-ws[transformers]")
        try:
            if path.is_file():
                self.tokenizer = Tokenizer.from_str(path.read_text("utf-8-sig"))
                self._files = plain_files(self.tokenizer, {}) | {MAIN_FILE: path.read_bytes()}
            else:
                self._load_with_transformers(str(path) if path.exists() else name)
        except Exception as error:  # those libraries raise all kinds
            cause = " ".join(str(error).split())[:300]
            what = "cannot be read as a tokenizer" if path.exists() else _NOT_FOUND
            raise InputError(f"{name}: {what}: {cause}") from None

    def _load_with_transformers(self, name: str) -> None:
        from huggingface_hub import snapshot_download
        from transformers import AutoTokenizer

        self.tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False)
        if not self.folder.is_dir():
            self.folder = Path(snapshot_download(name, allow_patterns=list(_KEPT_FILES)))
        for path in (*self.folder.iterdir(), *self.folder.glob(f"{_TEMPLATES}/*")):
            is_kept = any(map(path.match, _KEPT_FILES)) and not any(map(path.match, _LEFT_FILES))
            if is_kept and path.is_file():
                self._files[path.relative_to(self.folder).as_posix()] = path.read_bytes()
        if CONFIG_FILE not in self._files:  # so that it loads without a model's config.json
            self._files[CONFIG_FILE] = _as_json({"tokenizer_class": type(self.tokenizer).__name__})

    def files(self, tokenizer: Any) -> Files:
        """Its own, with the vocabulary of one that was extended from it.

        transformers would save other settings and steps than it read, and in other files.
        """
        backend = backend_of(tokenizer)
        if not isinstance(backend, Tokenizer):  # which `extend_tokenizer` will refuse
            return {}
        grown = json.loads(backend.to_str())
        own = json.loads(self._files[MAIN_FILE]) if MAIN_FILE in self._files else grown
        vocabulary, merges = grown["model"].get("vocab"), grown["model"].get("merges", [])
        as_lines = [" ".join(pair) for pair in merges]
        if any(isinstance(merge, str) for merge in own["model"].get("merges", [])):
            merges = as_lines if all(line.count(" ") == 1 for line in as_lines) else merges
        own["model"] |= {"vocab": vocabulary, "merges": merges}
        rewritten = {
            "vocab.json": _as_json(vocabulary),
            "merges.txt": "".join(f"{line}\n" for line in ["#version: 0.2", *as_lines]).encode(),
        }
        return {
            name: rewritten.get(name, data)
            for name, data in self._files.items()
            if name in rewritten or name not in _VOCABULARY_FILES
        } | {MAIN_FILE: _as_json(own)}

    def left_behind(self) -> list[str]:
        """Its files of the old vocabulary that cannot hold the new one."""
        names = (name for name in _VOCABULARY_FILES if name not in ("vocab.json", "merges.txt"))
        return [name for name in names if (self.folder / name).exists()]


def _as_json(value: Any) -> bytes:
    return (json.dumps(value, indent=2, ensure_ascii=False) + "\n").encode()


def check_folder(folder: Path, files: Files) -> None:
    """Fail before long work if those files cannot be written, or would mix with another's."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest}: is a file; name a folder to write")
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
    for name in files:
        check_writable(folder / name)
    for name in (*_VOCABULARY_FILES, *_SETTINGS_FILES):
        if not any(Path(one).parts[0] == name for one in files) and (folder / name).exists():
            raise InputError(
                f"{folder}: holds {name} of another tokenizer, which would be loaded with the new "
                "one; remove it, or write to another folder"
            )
    config = folder / CONFIG_FILE
    if config.exists() and config.read_bytes() != files.get(CONFIG_FILE):
        logger.warning(
            "%s: is another tokenizer's, and will be overwritten, with any special tokens and chat "
            "template in it",
            config,
        )


def write_folder(folder: Path, files: Files) -> None:
    """No file is replaced until all are written. Those of a model that is there stay."""
    own = (MAIN_FILE, CONFIG_FILE, *_VOCABULARY_FILES, *_SETTINGS_FILES)
    with ExitStack() as stack:
        for name, data in files.items():
            if Path(name).parts[0] in own or not (folder / name).exists():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                file = stack.enter_context(atomic_output(folder / name))
                file.write(data)
                file.flush()
