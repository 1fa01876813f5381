"""Tells apart Japanese verbs that are written alike, such as よむ and よぶ in よんだ."""
