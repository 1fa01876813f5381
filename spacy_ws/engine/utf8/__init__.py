"""From UTF-8 to UTF-8 without the GIL: Arrow columns, and the command's lines."""
