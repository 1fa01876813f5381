"""What `wrap` carries over from another tokenizer, and which ones it must refuse."""

import os
from typing import Any

from transformers import PreTrainedTokenizerFast
from transformers.utils import cached_file

from spacy_ws.support.errors import InputError
from tokenizer_ext.saving import TOKENIZER_FILE, is_saved_by_us

# A subclass may replace these, since they only build or save it.
_HARMLESS = {
    *("__init__", "_post_init", "update_post_processor", "convert_to_native_format"),
    *("save_vocabulary", "save_pretrained", "_save_pretrained", "__getstate__", "__setstate__"),
}
# transformers calls these if a subclass has them.
_HOOKS = {"_switch_to_input_mode", "_switch_to_target_mode"}
# Not every version of transformers has them all.
_SETTINGS = (
    *("model_max_length", "model_input_names", "padding_side", "truncation_side"),
    *("pad_token_type_id", "split_special_tokens", "extra_special_tokens", "add_prefix_space"),
    *("chat_template", "response_template", "chat_control_tokens", "sanitize_control_tokens"),
    "clean_up_tokenization_spaces",
    "clean_up_tokenization_spaces_for_bpe_even_though_it_will_corrupt_output",
)
# These say how a tokenizer was built, and would act again on the one that is saved and loaded.
_FOR_BUILDING = ("vocab", "merges", "add_bos_token", "add_eos_token", "fix_mistral_regex")
_HUB_OPTIONS = (
    *("cache_dir", "force_download", "local_files_only", "proxies", "revision", "subfolder"),
    "token",
)


def is_stock(name: Any, options: dict[str, Any]) -> bool:
    """Whether a folder, or a name on the Hub, holds a tokenizer that we did not save."""
    if os.path.isfile(name):
        return False  # which the constructor reads, whoever saved it
    on_hub = {key: options[key] for key in _HUB_OPTIONS if key in options}
    try:
        path = cached_file(name, TOKENIZER_FILE, **on_hub)
    except OSError:  # it may have only vocab.txt, and if not, AutoTokenizer will say what is wrong
        return True
    return path is None or not is_saved_by_us(path)


def carry_over(source: Any, target: Any) -> None:
    """Give `target` the name of `source`, and the plain settings that only its class has."""

    def plain(settings: dict[str, Any]) -> dict[str, Any]:
        return {
            key: value
            for key, value in settings.items()
            if isinstance(value, (bool, int, float, str, type(None)))
            and not key.startswith("_")
            and not key.endswith("_file")
            and key not in _FOR_BUILDING
        }

    lacking = {key: getattr(source, key, None) for key in dir(source) if not hasattr(target, key)}
    vars(target).update(plain(lacking))
    for key in ("name_or_path", "verbose", "_processor_class"):
        setattr(target, key, getattr(source, key))
    target.init_kwargs = plain(source.init_kwargs) | target.init_kwargs


def settings_of(tokenizer: Any) -> dict[str, Any]:
    """Arguments that make a plain fast tokenizer behave as this one does."""
    found = {name: getattr(tokenizer, name, None) for name in _SETTINGS}
    settings = {name: value for name, value in found.items() if value is not None}
    named = tokenizer.special_tokens_map
    standard = PreTrainedTokenizerFast.SPECIAL_TOKENS_ATTRIBUTES
    if others := {name: token for name, token in named.items() if name not in standard}:
        settings["model_specific_special_tokens"] = others
    return settings | {name: token for name, token in named.items() if name in standard}


def check_wrappable(tokenizer: Any, wrapper: type) -> None:
    """Refuse a tokenizer whose results depend on code that `wrapper` would not run."""
    name = type(tokenizer).__name__
    if not isinstance(tokenizer, PreTrainedTokenizerFast):
        raise InputError(f"only a fast tokenizer can be wrapped, not {name}")
    own = {
        attribute
        for holder in (tokenizer, *type(tokenizer).__mro__)
        if holder not in wrapper.__mro__
        for attribute in vars(holder)
        if attribute in _HOOKS or callable(getattr(PreTrainedTokenizerFast, attribute, None))
    }
    # CLIP replaces a method of its backend.
    own |= {key for key, value in vars(tokenizer.backend_tokenizer).items() if callable(value)}
    if lost := sorted(own - _HARMLESS):
        raise InputError(
            f"{name} cannot be wrapped, as it has its own {', '.join(lost)}; for word ids, "
            "give it the words of segmenter.segment(text), with is_split_into_words=True"
        )
