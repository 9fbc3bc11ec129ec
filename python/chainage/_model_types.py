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


# Each choice is a union at run time too, which stubtest asks of an alias.
Axes: TypeAlias = Literal["auto"] | Literal["curve"] | Literal["cartesian"]
Basis: TypeAlias = Literal["plan"] | Literal["profile"] | Literal["cant"]
DecimalMark: TypeAlias = Literal["point"] | Literal["comma"]
Floats: TypeAlias = NDArray[np.float64]
Format: TypeAlias = (
    Literal["ifc"]
    | Literal["ifczip"]
    | Literal["json"]
    | Literal["itwin"]
    | Literal["landxml"]
    | Literal["geojson"]
    | Literal["dxf"]
)
Numbers: TypeAlias = ArrayLike | Iterable[float | None]
Profile: TypeAlias = Literal["all"] | Literal["official"] | Literal["alignment"]
Station: TypeAlias = float | str
Stations: TypeAlias = ArrayLike | Iterable[Station | None]
TableLike: TypeAlias = (
    Source | Mapping[str, Iterable[Any]] | DataFrame | Iterable[Mapping[str, Any]]
)
PropertyValue: TypeAlias = bool | int | float | str | list[Any] | tuple[Any, ...] | None
