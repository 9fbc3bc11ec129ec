"""Arrays and tables as users pass them, in the forms that the native module takes.

NumPy is imported only when it is needed, so that a script which reads instances starts quickly.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from ._errors import Error, new_error

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def bad_type(message: str) -> Error:
    """A `chainage.Error` that is a `TypeError`."""
    return new_error("TypeError", message, "bad-argument")


def bad_value(message: str) -> Error:
    """A `chainage.Error` that is a `ValueError`."""
    return new_error("ValueError", message, "bad-argument")


def keywords(parameters: dict[str, Any]) -> dict[str, Any]:
    """A function's own arguments by name, from `locals()` at its start."""
    return {name: value for name, value in parameters.items() if name != "self"}


def crs_name(crs: str | int | None) -> Any:
    """A bare number is a code of EPSG."""
    return f"EPSG:{crs}" if str(crs).isdecimal() else crs


def numbers(name: str, given: Any) -> NDArray[np.float64]:
    """`given` as floats of the same shape. A masked or missing value becomes NaN."""
    import numpy as np

    if type(given) is np.ndarray and given.dtype == np.float64:
        return given
    array = _as_array(name, given)
    if array.dtype.kind == "O":
        cells = [_number(name, cell) for cell in array.ravel().tolist()]
        array = np.array(cells, dtype=np.float64).reshape(array.shape)
    elif array.dtype.kind not in "fiu":
        held = "text" if array.dtype.kind in "UST" else array.dtype
        raise bad_type(f"`{name}` has to hold real numbers, not {held}")
    floats = array.astype(np.float64, copy=False)
    return np.where(given.mask, np.nan, floats) if _is_masked(given) else floats


def flat(array: NDArray[np.float64]) -> NDArray[np.float64]:
    """The numbers in one dimension, by rows, and laid out as Rust may read them."""
    row = array.ravel()
    return row if row.flags.aligned else row.copy()


def broadcast(**given: Any) -> tuple[list[NDArray[np.float64]], tuple[int, ...]]:
    """Several arguments as flat arrays of one length, and the shape that they have in common."""
    import numpy as np

    arrays = [numbers(name, value) for name, value in given.items()]
    if any(array.shape != arrays[0].shape for array in arrays):
        shapes = ", ".join(f"`{name}` {a.shape}" for name, a in zip(given, arrays, strict=True))
        # NumPy would stretch a row and a column into a grid, which here is nearly always a slip.
        if len({array.shape for array in arrays if array.size != 1}) > 1:
            raise bad_value(f"the coordinates differ in shape: {shapes}")
        arrays = list(np.broadcast_arrays(*arrays))
    return [flat(array) for array in arrays], arrays[0].shape


def station_keywords(given: Any) -> dict[str, object]:
    """The keyword for stations, which are numbers, or texts with or without numbers among them."""
    import numpy as np

    if isinstance(given, Iterable) and not isinstance(given, Sequence) and not _is_array(given):
        given = list(given)
    if _as_array("stations", given).dtype.kind not in "OUT":
        return {"stations": flat(numbers("stations", given))}
    cells = np.asarray(given, dtype=object).ravel().tolist()
    written = [cell if isinstance(cell, str) else _number("stations", cell) for cell in cells]
    return {"written_stations": written}


def listed(given: Any) -> list[Any]:
    """The items of `given`, which may also be a single one or `None`."""
    if given is None:
        return []
    is_single = isinstance(given, str) or not isinstance(given, Iterable)
    return [given] if is_single or getattr(given, "ndim", 1) == 0 else list(given)


def sheet(table: Any) -> Any:
    """A file as it is, and any other table as a list of headings with their cells."""
    is_file = isinstance(table, str | os.PathLike | bytes | bytearray | memoryview)
    if table is None or is_file or callable(getattr(table, "read", None)):
        return table
    return [(str(name), _cells(name, cells)) for name, cells in _columns(table)]


def _columns(table: Any) -> Iterable[tuple[object, Any]]:
    if isinstance(table, Mapping):
        return table.items()
    if hasattr(table, "columns") and hasattr(table, "reset_index"):
        # An index with a name is a column that pandas has set apart, such as the GlobalIds.
        is_apart = any(name is not None and name not in table for name in table.index.names)
        return list((table.reset_index() if is_apart else table).items())
    names = getattr(getattr(table, "dtype", None), "names", None) or getattr(table, "columns", ())
    if names and all(isinstance(name, str) for name in names):
        return [(name, table[name]) for name in names]
    if isinstance(table, Iterable):
        rows = list(table)
        if all(isinstance(row, Mapping) for row in rows):
            headings = dict.fromkeys(name for row in rows for name in row)
            return [(name, [row.get(name) for row in rows]) for name in headings]
    raise bad_type(
        "a table is a path, bytes, a binary file, a dict of columns, a DataFrame or a list of "
        f"dicts, not this {type(table).__name__}"
    )


def _cells(name: object, column: Any) -> list[float | str | None]:
    if hasattr(column, "tolist"):
        column = column.tolist()
    if isinstance(column, str | bytes | Mapping) or not isinstance(column, Iterable):
        raise bad_type(f"the column {name!r} has to be a list of cells")
    return [_cell(cell) for cell in column]


def _cell(cell: Any) -> float | str | None:
    """A whole number goes as text, since a float would round a long serial number."""
    if isinstance(cell, float | str):
        return cell
    if _is_missing(cell):
        return None
    if isinstance(cell, Real) and not hasattr(cell, "__index__"):
        return float(cell)
    if isinstance(cell, list | tuple | Mapping | bytes):
        raise bad_type(f"a cell of a table has to be a number or a str, not {type(cell).__name__}")
    return str(cell)


def _as_array(name: str, given: Any) -> NDArray[Any]:
    import numpy as np

    if isinstance(given, bytes | bytearray | Mapping):
        raise bad_type(f"`{name}` has to hold real numbers, not a {type(given).__name__}")
    if isinstance(given, Iterable) and not isinstance(given, Sequence) and not _is_array(given):
        given = list(given)
    try:
        return np.asarray(given)
    except ValueError as cause:
        raise bad_value(f"`{name}` is no array: {cause}") from None


def _number(name: str, cell: Any) -> float:
    if _is_missing(cell):
        return float("nan")
    if not isinstance(cell, str | bytes | bool):
        try:
            return float(cell)
        except (TypeError, ValueError, OverflowError):
            pass
    raise bad_type(f"`{name}` has to hold real numbers, not {cell!r:.60}")


def _is_array(given: object) -> bool:
    return hasattr(given, "__array__")


def _is_masked(given: object) -> bool:
    return any(kind.__name__ == "MaskedArray" for kind in type(given).__mro__)


def _is_missing(cell: object) -> bool:
    """Knows the markers of pandas and NumPy without importing either."""
    return cell is None or type(cell).__name__ in ("NAType", "NaTType", "MaskedConstant")
