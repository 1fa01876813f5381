"""How large a workbook may be."""

# Excel's own. A cell is measured in UTF-16 units.
MOST_ROWS, MOST_COLUMNS, LONGEST_CELL = 1_048_576, 16_384, 32_767
# Ours, since a small file can unpack to any size.
MOST_UNPACKED_BYTES = 10**9
MOST_BYTES_OF_SETTINGS = 10**8  # in a part that is parsed whole, as the styles are
MOST_CELLS = 50_000_000  # a sheet's rows that hold anything, times its columns


class LimitError(Exception):
    """Its reader adds the file's name."""
