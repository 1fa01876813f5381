"""Word lists: plain ones, tables, and other tools' dictionaries."""
