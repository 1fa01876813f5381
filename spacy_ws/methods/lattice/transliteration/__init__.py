"""Back-transliteration by a joint source-channel model."""
