"""Gives Chinese words their pinyin, or their Jyutping."""
