"""Small text to learn from, and small tokenizers of each kind to extend."""

import json
from functools import cache

from tokenizers import (
    Tokenizer,
    decoders,
    models,
    normalizers,
    pre_tokenizers,
    processors,
    trainers,
)

from tests import toy

SENTENCES = toy.sentences(300)
JAPANESE = ["".join(words) for words in SENTENCES]
ENGLISH = [
    "The cat doesn't read, and the dog is reading the news.\n",
    "def read(path):\n    with open(path) as file:\n        return file.read()\n\n",
    "They read 1234 books, and the reader reads on.",
] * 20
TEMPLATE = "{% for message in messages %}<|user|>{{ message.content }}</s>{% endfor %}"


def words_of(tokenizer, text):
    return [text[start:end] for start, end in tokenizer.encode(text).offsets]


@cache
def _json_of(kind):
    tokenizer = Tokenizer(models.BPE(byte_fallback=kind != "byte-level", fuse_unk=True))
    specials, alphabet = ["<s>", "</s>"], []
    if kind == "byte-level":
        tokenizer.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
        tokenizer.decoder, alphabet = decoders.ByteLevel(), pre_tokenizers.ByteLevel.alphabet()
    else:
        specials += [f"<0x{byte:02X}>" for byte in range(256)]
        tokenizer.pre_tokenizer = pre_tokenizers.Metaspace(prepend_scheme="first")
        restore = [decoders.Replace("▁", " "), decoders.ByteFallback(), decoders.Fuse()]
        tokenizer.decoder = decoders.Sequence([*restore, decoders.Strip(" ", 1, 0)])
    trainer = trainers.BpeTrainer(
        vocab_size=340, special_tokens=specials, initial_alphabet=alphabet, show_progress=False
    )
    tokenizer.train_from_iterator(ENGLISH + ["学と"] * 60, trainer)
    if kind == "byte-fallback":
        tokenizer.pre_tokenizer = pre_tokenizers.Metaspace(prepend_scheme="first", split=False)
    elif kind == "byte-fallback, by a normaliser":
        steps = [normalizers.Prepend("▁"), normalizers.Replace(" ", "▁")]
        tokenizer.normalizer, tokenizer.pre_tokenizer = normalizers.Sequence(steps), None
    tokenizer.post_processor = processors.TemplateProcessing("<s> $A", special_tokens=[("<s>", 0)])
    settings = json.loads(tokenizer.to_str())
    del settings["added_tokens"][2:]  # the bytes are the model's own
    tokenizer = Tokenizer.from_str(json.dumps(settings))
    tokenizer.add_special_tokens(["<|user|>"])  # whose id lies beyond the model's
    return tokenizer.to_str()


KINDS = ["byte-level", "byte-fallback", "byte-fallback, by a normaliser"]


def stock(kind="byte-level"):
    return Tokenizer.from_str(_json_of(kind))


def pretrained(kind="byte-level"):
    from transformers import PreTrainedTokenizerFast

    return PreTrainedTokenizerFast(
        tokenizer_object=stock(kind), bos_token="<s>", eos_token="</s>", chat_template=TEMPLATE
    )
