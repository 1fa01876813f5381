"""The formats that the command writes from rows of UTF-8."""
