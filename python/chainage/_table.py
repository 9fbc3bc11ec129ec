"""The tables that the package gives."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

_SHOWN_AT_EACH_END = 5


class Table(dict[str, "NDArray[Any]"]):
    """Columns of equal length: a dict from the command line's column names to NumPy arrays.

    `pandas.DataFrame(table)` takes it as it is. Lengths and stations are in metres. Angles are in
    radians, unless the name ends in `_deg`. An unknown number is NaN and an unknown text `None`.
    A column that has one value throughout may be read-only.
    """

    __module__ = "chainage"

    @property
    def row_count(self) -> int:
        """The number of rows. `len` counts the columns, as for any dict."""
        return len(next(iter(self.values()), ()))

    def row(self, index: int) -> dict[str, Any]:
        """One row, as plain Python values."""
        return {name: column.item(index) for name, column in self.items()}

    def rows(self) -> Iterator[dict[str, Any]]:
        """Each row, as plain Python values."""
        return map(self.row, range(self.row_count))

    def __repr__(self) -> str:
        columns = self._shown()
        widths = [max(map(len, column)) for column in columns]
        lines = (
            "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
            for row in zip(*columns, strict=True)
        )
        return "\n".join([f"<chainage.Table: {self._summary(len(columns))}>", *lines])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        from html import escape

        columns = self._shown()
        rows = []
        for index, row in enumerate(zip(*columns, strict=True)):
            tag = "td" if index else "th"
            rows.append("".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row))
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f"<table>{body}</table><p>{self._summary(len(columns))}</p>"

    def _summary(self, shown_columns: int) -> str:
        hidden = len(self) - shown_columns
        note = f", of which {hidden} empty in these rows" if hidden else ""
        return f"{counted(self.row_count, 'row')}, {counted(len(self), 'column')}{note}"

    def _shown(self) -> list[list[str]]:
        """The heading and the first and last cells of each column that has any to show."""
        shown = []
        for name, column in self.items():
            if len(column) > 2 * _SHOWN_AT_EACH_END:
                first, last = column[:_SHOWN_AT_EACH_END], column[-_SHOWN_AT_EACH_END:]
                cells = [*map(_cell_text, first), "...", *map(_cell_text, last)]
            else:
                cells = list(map(_cell_text, column))
            if not cells or any(cell not in ("", "...") for cell in cells):
                shown.append([str(name), *cells])
        return shown


def counted(count: int, noun: str) -> str:
    """Such as "1 row" or "2 rows"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _cell_text(cell: object) -> str:
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, float) and abs(cell) < 1e15:
        # Gradients and curvatures are small, and need more decimals than a millimetre does.
        return f"{cell:.6f}" if 5e-7 < abs(cell) < 0.1 else f"{round(cell, 3) + 0.0:.3f}"
    return "".join(letter if letter.isprintable() else " " for letter in str(cell))
