"""A slow, strong teacher for any language: a pretrained encoder, fine-tuned on a treebank."""
