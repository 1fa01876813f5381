"""spacy-ws for Hugging Face `tokenizers`."""

from tokenizer_ext.splitting import pre_tokenizer

__all__ = ["pre_tokenizer"]
