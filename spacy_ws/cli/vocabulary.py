"""spacy-ws vocabulary"""

import os
import re
from enum import Enum
from pathlib import Path
from typing import Annotated, Any

import typer

from spacy_ws.cli import options
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

ROLES = "bos|eos|pad|sep|cls|mask"
_MAY_BE_MISREAD = (
    "For some model types, such as qwen2, AutoTokenizer then puts its own steps in place of this "
    "tokenizer's; load it with PreTrainedTokenizerFast.from_pretrained"
)


class Kind(str, Enum):
    unigram = "unigram"
    bpe = "bpe"


def vocabulary(
    files: options.RawTexts,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write.")],
    model: options.Model = "auto",
    size: Annotated[
        int | None,
        typer.Option(help="Tokens in all, or new ones with --extend. [default: 32000, or 8000]"),
    ] = None,
    kind: Annotated[Kind | None, typer.Option(help="How to cut text. [default: unigram]")] = None,
    extend: Annotated[
        str | None,
        typer.Option(help="Add to this BPE tokenizer: a folder, a tokenizer.json or a Hub name."),
    ] = None,
    special: Annotated[
        list[str] | None,
        typer.Option(help=f"A special token, or ROLE=TOKEN with one of {ROLES}. Repeatable."),
    ] = None,
    column: Annotated[
        str | None, typer.Option(help="The column of a table to learn from. [default: text]")
    ] = None,
    encoding: options.Encoding = None,
) -> None:
    """Learn a subword tokenizer that respects words, and runs without spacy-ws."""
    from spacy_ws.subwords import folder
    from spacy_ws.subwords.extension import extend_tokenizer
    from spacy_ws.subwords.held_out import HeldOut
    from spacy_ws.subwords.training import train_tokenizer

    if size is not None and size < 1:
        raise InputError(f"--size must be at least 1, got {size}")
    texts, base = HeldOut(files), None
    given: dict[str, Any] = {"column": column, "encoding": encoding}
    if extend is None:
        tokens, roles = _tokens_and_roles(special or [])
        config = folder.plain_config(list(dict.fromkeys(tokens)), roles)
        folder.check_folder(output, {folder.MAIN_FILE: b"", folder.CONFIG_FILE: config})
        if (output / "config.json").exists():
            logger.warning("%s: holds a model's config.json. %s", output, _MAY_BE_MISREAD)
        given |= {"vocab_size": size} if size else {}
        given |= {"kind": kind.value} if kind else {}
        tokenizer = train_tokenizer(texts, model, special_tokens=tokens, **given)
        written = folder.plain_files(tokenizer, roles)
    else:
        if special or kind is Kind.unigram:
            flag = "--special" if special else "--kind unigram"
            raise InputError(f"{flag} is for a new tokenizer; --extend only adds merges to a BPE")
        os.environ.setdefault("TRANSFORMERS_VERBOSITY", "error")  # or it misses PyTorch aloud
        saved = folder.SavedTokenizer(extend)
        if (output / folder.MAIN_FILE).exists() and output.resolve() == saved.folder.resolve():
            raise InputError(f"{output}: holds the tokenizer to extend; write to another folder")
        base = saved.tokenizer
        folder.check_folder(output, saved.files(base))
        given |= {"new_tokens": size} if size else {}
        tokenizer = extend_tokenizer(base, texts, model, **given)
        written = saved.files(tokenizer)
        for name in saved.left_behind():
            logger.warning("Leaving out the base's %s, which cannot hold the new tokens", name)
    folder.write_folder(output, written)
    logger.info("Wrote %s, with %s tokens", output, f"{len(tokenizer.get_vocab()):,}")
    print(_comparison(texts.lines, base, tokenizer))


def _tokens_and_roles(specials: list[str]) -> tuple[list[str], dict[str, str]]:
    tokens: list[str] = []
    roles: dict[str, str] = {}
    for special in specials:
        role, is_named, token = special.partition("=")
        if not (is_named and re.fullmatch("[a-z_]+", role)):
            token = special
        elif role not in ROLES.split("|"):
            raise InputError(f"--special {special}: the role must be one of {ROLES}")
        elif roles.setdefault(role, token) != token:
            raise InputError(f"--special: both {roles[role]} and {token} have the role {role}")
        tokens.append(token)
    return tokens, roles


def _comparison(lines: list[str], base: Any, tokenizer: Any) -> str:
    from spacy_ws.subwords.base_tokenizer import count_tokens

    if not lines:
        return "Characters per token were not measured, as the text has no line to spare."
    text = "".join(lines)
    before = len(text.encode(errors="replace")) if base is None else count_tokens(base, lines)
    after = count_tokens(tokenizer, lines)
    return (
        f"Characters per token, on {len(lines):,} held-out line{'s' * (len(lines) > 1)}: "
        f"{len(text) / before:.2f} before{' (as bytes)' * (base is None)}, "
        f"{len(text) / after:.2f} after"
    )
