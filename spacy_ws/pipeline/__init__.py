"""The spaCy side: tokenizer, component, readers and trainers."""
