"""Gives Chinese words their pinyin."""
