"""Reads pandas, polars, Arrow and numpy tables and columns, without importing those libraries."""

from typing import Any, Protocol

_CONVERTERS = ("to_pylist", "to_dicts", "to_list", "tolist")


class Table(Protocol):
    """A `datasets.Dataset`, or a table or column of pandas, polars, Arrow or numpy."""

    def __getitem__(self, key: Any, /) -> Any: ...


def is_frame(value: Any) -> bool:
    return hasattr(value, "iloc") or any(hasattr(value, name) for name in _CONVERTERS)


def frame_rows(frame: Any) -> list[Any]:
    """A dict for each row of a table, or each cell of a column, as plain Python values."""
    if hasattr(frame, "iloc"):
        cells = frame.astype(object).where(frame.notna(), None)  # None in place of NaN and NA
        rows = cells.to_dict("records") if cells.ndim == 2 else cells
    else:
        rows = next(getattr(frame, name)() for name in _CONVERTERS if hasattr(frame, name))
    return [
        {key: plain(cell) for key, cell in row.items()} if isinstance(row, dict) else plain(row)
        for row in rows
    ]


def plain(cell: Any) -> Any:
    """Lists that pandas read from Parquet are numpy arrays."""
    return cell.tolist() if hasattr(cell, "tolist") else cell
