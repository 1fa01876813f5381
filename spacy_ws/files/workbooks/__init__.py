"""Reads Excel workbooks, with each cell as it is stored.

openpyxl converts numbers and escapes as it reads, and calamine gives no number formats. Neither
can pass a cell on unchanged, and both pay for every empty cell to the left of a stray one.
"""
