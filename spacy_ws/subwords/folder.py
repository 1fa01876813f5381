"""Reads and writes the folders that transformers keeps a tokenizer in."""

import json
import tempfile
from collections.abc import Collection, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from tokenizers import Tokenizer

from spacy_ws.support.errors import InputError
from spacy_ws.support.output import atomic_output, check_writable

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
_SETTINGS_FILES = ("special_tokens_map.json", "added_tokens.json", "chat_template.jinja")
_STEPS = ("normalizer", "pre_tokenizer", "decoder")
_NOT_FOUND = "is no file or folder, and could not be fetched from the Hub"

Files = dict[str, bytes]  # by their names in a folder


def plain_files(tokenizer: Tokenizer, roles: Mapping[str, str]) -> Files:
    """`roles` gives special tokens by such names as "eos". This needs no transformers."""
    added = tokenizer.get_added_tokens_decoder().values()
    specials = [token.content for token in added if token.special]
    config = {
        "tokenizer_class": "PreTrainedTokenizerFast",  # the name that every release knows
        "clean_up_tokenization_spaces": False,
        "model_input_names": ["input_ids", "attention_mask"],
        **{f"{role}_token": token for role, token in roles.items()},
        "additional_special_tokens": [token for token in specials if token not in roles.values()],
    }
    return {MAIN_FILE: tokenizer.to_str(pretty=True).encode(), CONFIG_FILE: _as_json(config)}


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
        self._own_steps: dict[str, Any] = {}
        if not (path.is_file() or find_spec("transformers")):
            raise InputError(f"{name}: to read this, install spacy-ws[transformers]")
        try:
            if path.is_file():
                self.tokenizer = Tokenizer.from_str(path.read_text("utf-8-sig"))
            else:
                self._load_with_transformers(str(path) if path.exists() else name)
        except Exception as error:  # those libraries raise all kinds
            cause = " ".join(str(error).split())[:300]
            what = "cannot be read as a tokenizer" if path.exists() else _NOT_FOUND
            raise InputError(f"{name}: {what}: {cause}") from None

    def _load_with_transformers(self, name: str) -> None:
        from transformers import AutoTokenizer
        from transformers.utils import cached_file

        self.tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False)
        try:
            main_file = cached_file(name, MAIN_FILE)
        except OSError:
            return
        # A class of transformers may put its own steps in place of the file's, as it does with
        # SmolLM2's split of digits. Other readers follow the file.
        settings = json.loads(Path(main_file).read_bytes())
        self._own_steps = {step: settings.get(step) for step in _STEPS}

    def files(self, tokenizer: Any) -> Files:
        """Those of this tokenizer, or of one that was extended from it."""
        if isinstance(tokenizer, Tokenizer):
            return plain_files(tokenizer, {})
        with tempfile.TemporaryDirectory() as folder:
            tokenizer.save_pretrained(folder)
            paths = (path for path in Path(folder).rglob("*") if path.is_file())
            files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
        if self._own_steps and MAIN_FILE in files:
            files[MAIN_FILE] = _as_json(json.loads(files[MAIN_FILE]) | self._own_steps)
        return {name: data for name, data in files.items() if name not in _VOCABULARY_FILES}


def _as_json(value: Any) -> bytes:
    return (json.dumps(value, indent=2, ensure_ascii=False) + "\n").encode()


def check_folder(folder: Path, names: Collection[str]) -> None:
    """Fail before long work if those files cannot be written, or would mix with another's."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest}: is a file; name a folder to write")
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
    for name in names:
        check_writable(folder / name)
    for name in (*_VOCABULARY_FILES, *_SETTINGS_FILES):
        if name not in names and (folder / name).exists():
            raise InputError(
                f"{folder}: holds {name} of another tokenizer, which would be loaded with the new "
                "one; remove it, or write to another folder"
            )


def write_folder(folder: Path, files: Files) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with atomic_output(folder / name) as file:
            file.write(data)
