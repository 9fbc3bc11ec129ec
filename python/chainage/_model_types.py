"""The types in the model's signatures. Import them only under `TYPE_CHECKING`, as NumPy is slow."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._types import Source


class DataFrame(Protocol):
    """A data frame of pandas or a library like it."""

    @property
    def columns(self) -> Any: ...


Axes: TypeAlias = Literal["auto", "curve", "cartesian"]
Basis: TypeAlias = Literal["plan", "profile", "cant"]
DecimalMark: TypeAlias = Literal["point", "comma"]
Floats: TypeAlias = NDArray[np.float64]
Format: TypeAlias = Literal["ifc", "ifczip", "json", "itwin", "landxml", "geojson"]
Numbers: TypeAlias = ArrayLike | Iterable[float | None]
Station: TypeAlias = float | str
Stations: TypeAlias = ArrayLike | Iterable[Station | None]
TableLike: TypeAlias = (
    Source | Mapping[str, Iterable[Any]] | DataFrame | Iterable[Mapping[str, Any]]
)
PropertyValue: TypeAlias = bool | int | float | str | list[Any] | tuple[Any, ...] | None
