"""`Element`: one product or referent."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _arguments as arguments
from ._arguments import keywords
from ._model_alignment import Alignment
from ._model_part import Part, read_only
from ._native import model as native

if TYPE_CHECKING:
    from ._model_types import (
        Basis,
        Floats,
        PropertyValue,
        Station,
    )


class Element(Part):
    """A product or a referent that lies along an alignment. `Model.element` gives it.

    Its place is that of its first location. `Model.placements` lists them all.
    """

    __module__ = "chainage"
    __slots__ = ()

    @property
    def name(self) -> str | None:
        """The name, which can be assigned."""
        name: str | None = self._fact("name")
        return name

    @name.setter
    def name(self, name: str | None) -> None:
        native.set_name(*self._address, name)

    @property
    def description(self) -> str | None:
        """The description, which can be assigned."""
        description: str | None = self._fact("description")
        return description

    @description.setter
    def description(self, description: str | None) -> None:
        native.set_description(*self._address, description)

    @property
    def ifc_class(self) -> str:
        """The entity in IFC, such as "IfcSignal"."""
        return str(self._fact("ifc_class"))

    @property
    def bis_class(self) -> str:
        """The class in BIS, such as "LinearPhysicalElement" or "Referent"."""
        return str(self._fact("bis_class"))

    @property
    def predefined_type(self) -> str | None:
        """The predefined type in IFC, such as "VISUAL"."""
        predefined_type: str | None = self._fact("predefined_type")
        return predefined_type

    @property
    def alignment(self) -> Alignment:
        """The alignment that the element lies along."""
        return Alignment(self._model, self._fact("alignment"))

    @property
    def distance(self) -> float:
        """The distance from the start of the alignment, in plan."""
        return float(self._place("distance"))

    @property
    def station(self) -> float:
        """The station."""
        return float(self._place("station"))

    @property
    def to_distance(self) -> float | None:
        """The distance of the end, for an element that lies along a stretch."""
        distance: float | None = self._place("to_distance")
        return distance

    @property
    def to_station(self) -> float | None:
        """The station of that end."""
        station: float | None = self._place("to_station")
        return station

    @property
    def offset_right(self) -> float:
        """The offset to the right."""
        return float(self._place("offset_right"))

    @property
    def offset_up(self) -> float:
        """The offset upwards, from the `basis`."""
        return float(self._place("offset_up"))

    @property
    def offset_along(self) -> float:
        """The offset along the tangent."""
        return float(self._place("offset_along"))

    @property
    def rotation_deg(self) -> float:
        """The turn from the direction of travel, counter-clockwise."""
        return float(self._fact("rotation_deg"))

    @property
    def basis(self) -> Basis:
        """The curve that the offsets start from."""
        basis: Basis = self._fact("basis")
        return basis

    @property
    def position(self) -> tuple[float, float, float]:
        """The x, y and z in project coordinates."""
        x, y, z = self._place("matrix")[3:12:4]
        return x, y, z

    @property
    def matrix(self) -> Floats:
        """The 4 by 4 matrix from the element's own coordinates to the project's."""
        return arguments.numbers("matrix", self._place("matrix")).reshape(4, 4)

    @property
    def properties(self) -> Mapping[str, Mapping[str, PropertyValue]]:
        """The values of each property set, in SI units. `set_property` changes one."""
        return read_only(native.element_properties(*self._address))

    def set_property(
        self, property_set: str, name: str, value: PropertyValue, *, ifc_type: str | None = None
    ) -> None:
        """Adds or replaces a property, or with the value `None` removes it.

        Args:
            ifc_type: Such as "IfcLengthMeasure", whose values are in SI units. A property that is
                there keeps its type, and a new one gets the plainest for its value.
        """
        native.set_property(*self._address, (property_set, name), value, ifc_type)

    def move(
        self,
        *,
        distance: float | None = None,
        station: Station | None = None,
        to_distance: float | None = None,
        to_station: Station | None = None,
        offset_right: float | None = None,
        offset_up: float | None = None,
        offset_along: float | None = None,
        rotation_deg: float | None = None,
        basis: Basis | None = None,
        alignment: str | Alignment | None = None,
    ) -> list[Element]:
        """Moves or turns the element. The arguments are those of `Model.add`, and the rest stays.

        A stretch keeps its length unless its end is given.

        Returns:
            The elements that went along: its parts, and what is measured from it.
        """
        options = keywords(locals()) | {"alignment": self._model._key(alignment)}
        return [Element(self._model, own) for own in native.move_element(*self._address, options)]

    def remove(self, *, parts: bool = False) -> list[str]:
        """Removes the element. What is measured from it stays in place.

        Args:
            parts: Remove its parts too. An element that has any is otherwise refused.

        Returns:
            The GlobalIds of those parts.
        """
        return native.remove_element(*self._address, parts)

    def _fact(self, name: str) -> Any:
        return native.element_facts(*self._address)[name]

    def _place(self, name: str) -> Any:
        return native.element_place(*self._address)[name]

    def _summary(self) -> str:
        ends = (end for end in (self.station, self.to_station) if end is not None)
        stations = " to ".join(self._model.format_station(end) for end in ends)
        right = self.offset_right
        side = f", {abs(right):.3f} m {'right' if right > 0 else 'left'}" if right else ""
        line = self.alignment
        where = f"at {stations}{side} of {line.name or line.global_id!r}"
        return f"{self.ifc_class} {self.name or self._global_id!r} {where}"
