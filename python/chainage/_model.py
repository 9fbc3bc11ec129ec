"""`Model`, and how one is made from what the native module gives."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as arguments
from ._arguments import crs_name, keywords
from ._errors import Error
from ._model_alignment import Alignment
from ._model_element import Element
from ._native import model as native
from ._results import (
    MapConversion,
    Origin,
    Placed,
    Report,
    Revised,
    record,
    reported,
    revised,
)
from ._table import Table, counted

if TYPE_CHECKING:
    from ._model_types import (
        Axes,
        Basis,
        DecimalMark,
        Floats,
        Format,
        Numbers,
        Station,
        TableLike,
    )
    from ._native.graph import file as File
    from ._types import Source, Target

_PAGE_HEIGHT = 640
_NAMED_IN_REPR = 3


class Model:
    """Alignments and what lies along them. `chainage.read` and `chainage.build` make one.

    Lengths and stations are in metres, whatever unit the file has. Offsets are positive to the
    right. A station may also be a str as the file writes it, such as "12+345.6".

    A model can be pickled, copied, and used from several threads. An edit that fails changes
    nothing, and no edit changes a file until `write`.
    """

    __module__ = "chainage"
    __slots__ = ("__weakref__", "_handle", "_origin", "_read_with", "_report")

    _handle: native.Handle
    _origin: Origin | None
    _report: Report
    _read_with: dict[str, Any]

    def __init__(self) -> None:
        raise arguments.bad_type("a Model is made by `chainage.read` or `chainage.build`")

    @property
    def name(self) -> str | None:
        """The name of the project."""
        name: str | None = native.model_facts(self._handle)["name"]
        return name

    @property
    def unit(self) -> str:
        """The unit of length that the source has and that `write` uses, such as "m" or "us-ft"."""
        return str(native.model_facts(self._handle)["unit"])

    @property
    def metres_per_unit(self) -> float:
        """The size of `unit`. Divide by it to get the numbers that the source shows."""
        return float(native.model_facts(self._handle)["unit_metres"])

    @property
    def map_conversion(self) -> MapConversion | None:
        """Where project coordinates lie on a map, if the source says."""
        facts = native.model_facts(self._handle)["map_conversion"]
        return None if facts is None else MapConversion(*facts)

    @property
    def origin(self) -> Origin | None:
        """The file that the model was read from, or None if it was built from tables."""
        return self._origin

    @property
    def report(self) -> Report:
        """The warnings and notes of reading or building, and what the model leaves out."""
        return self._report

    @property
    def alignments(self) -> tuple[Alignment, ...]:
        """Every alignment that has a plan, of its own or of its parent."""
        return tuple(Alignment(self, own) for own in native.alignment_ids(self._handle))

    def alignment(self, key: str | None = None) -> Alignment:
        """The alignment with this name or GlobalId, or else the only one.

        Raises:
            KeyError: If there is none. The error lists the alignments.
            chainage.Error: If several fit.
        """
        return Alignment(self, native.find_alignment(self._handle, self._key(key)))

    def element(self, key: str) -> Element:
        """The located element with this GlobalId or name.

        Raises:
            KeyError: If there is none.
            chainage.Error: If several have the name.
        """
        return Element(self, native.find_element(self._handle, key))

    def elements(
        self,
        classes: str | Iterable[str] | None = None,
        *,
        alignment: str | Alignment | None = None,
        between: tuple[float, float] | None = None,
    ) -> list[Element]:
        """The located elements, referents included. The arguments are those of `placements`."""
        chosen = self._selection(classes, alignment, between)
        return [Element(self, own) for own in native.element_ids(self._handle, chosen)]

    def placements(
        self,
        classes: str | Iterable[str] | None = None,
        *,
        alignment: str | Alignment | None = None,
        between: tuple[float, float] | None = None,
        map: bool = False,
    ) -> Table:
        """A row for each location of each located element, as `chainage placements` prints it.

        Args:
            classes: Only these IFC entities or BIS classes, such as "IfcSignal".
            alignment: Only what lies along this one.
            between: Only what lies at least partly between these two distances.
            map: Give x, y and z on the map.
        """
        chosen = self._selection(classes, alignment, between)
        return Table(native.placements(self._handle, chosen | {"map": map}))

    def locate(
        self,
        x: Numbers,
        y: Numbers,
        z: Numbers | None = None,
        *,
        alignment: str | Alignment | None = None,
        map: bool = False,
        degrees: bool = False,
        crs: str | int | None = None,
        plumb: bool = False,
    ) -> Table:
        """Where points lie along the nearest alignment, as `chainage locate` prints it.

        There is a row for each point, with its coordinates and then `alignment`, `distance`,
        `station`, `offset_right`, `offset_up` and `beyond_end`, and `post` and `past_post` if there
        are posts. A point whose x or y is NaN has an empty row.

        Args:
            x, y, z: Numbers, or arrays of one shape. A z of NaN is no height.
            alignment: Locate on this one only.
            map: The coordinates are the map's.
            degrees: x is the longitude and y the latitude, in WGS 84.
            crs: With `degrees`, the projected system in place of the model's, such as 25832.
            plumb: Measure heights plumb, not square to the slope as placements do.
        """
        columns, _ = arguments.broadcast(x=x, y=y, **({} if z is None else {"z": z}))
        options = {"map": map, "degrees": degrees, "crs": crs_name(crs), "plumb": plumb}
        options["alignment"] = self._key(alignment)
        heights = None if z is None else columns[2]
        return Table(native.locate(self._handle, columns[:2], heights, options))

    def locate_table(
        self,
        table: TableLike,
        *,
        alignment: str | Alignment | None = None,
        map: bool = False,
        crs: str | int | None = None,
        plumb: bool = False,
        keep_going: bool = False,
        unit: str | None = None,
        columns: str | None = None,
        worksheet: str | None = None,
        decimal_mark: DecimalMark | None = None,
        encoding: str | None = None,
    ) -> Table:
        """As `locate`, for a table with x, y and perhaps z, or with latitude and longitude.

        The table's own columns come first: its coordinates as numbers in their own unit, and the
        others as text.

        Args:
            table: CSV, a list with spaces or a workbook, as a path, bytes or a binary file; or a
                dict of columns, a DataFrame or a list of dicts.
            keep_going: Give a row that cannot be read no position and a warning, and go on.
            unit: The unit of the coordinates. A file is otherwise in the unit of the model or the
                map, and columns in memory are in metres.
            columns: The columns of a list with no header, such as "PNEZD".
            worksheet: The name of the sheet in a workbook.
            decimal_mark: For a table whose numbers do not show it.
            encoding: The code page of a file that is not Unicode, such as "windows-1250".
        """
        options = keywords(locals()) | {"alignment": self._key(alignment), "crs": crs_name(crs)}
        return Table(native.locate_table(self._handle, arguments.sheet(table), options))

    def to_map(self, x: Numbers, y: Numbers, z: Numbers = 0.0) -> tuple[Floats, Floats, Floats]:
        """The easting, northing and height of project points, in metres and in the shape given."""
        return self._convert(x, y, z, to_map=True)

    def to_project(self, x: Numbers, y: Numbers, z: Numbers = 0.0) -> tuple[Floats, Floats, Floats]:
        """The inverse of `to_map`."""
        return self._convert(x, y, z, to_map=False)

    def format_station(self, station: float) -> str:
        """A station in metres as the source writes it: "12+345.600", or "123+45.60" in feet."""
        return native.format_station(self._handle, station)

    def add(
        self,
        name: str,
        ifc_class: str = "IfcBuiltElement",
        *,
        alignment: str | Alignment | None = None,
        distance: float | None = None,
        station: Station | None = None,
        to_distance: float | None = None,
        to_station: Station | None = None,
        offset_right: float = 0.0,
        offset_up: float = 0.0,
        offset_along: float = 0.0,
        rotation_deg: float | None = None,
        basis: Basis = "profile",
        marker: bool = False,
    ) -> Element:
        """Adds a product at a distance or a station.

        Args:
            ifc_class: Its entity, such as "IfcSignal" or "IfcReferent".
            alignment: Needed unless there is only one.
            to_distance, to_station: The end, for a product that lies along a stretch.
            rotation_deg: The turn from the direction of travel, counter-clockwise.
            basis: The curve that the offsets start from: "plan" is at height 0, and "cant" is the
                profile lifted and rolled by the cant.
            marker: Give it a simple shape, so that viewers draw it.
        """
        options = keywords(locals()) | {"alignment": self._key(alignment)}
        return Element(self, native.add_element(self._handle, name, ifc_class, options))

    def remove(self, element: str | Element, *, parts: bool = False) -> list[str]:
        """As `Element.remove`, for an element, its GlobalId or its name."""
        if isinstance(element, Element):
            if element.model is not self:
                raise arguments.bad_value("the element belongs to another model")
            return element.remove(parts=parts)
        return self.element(element).remove(parts=parts)

    def place(
        self,
        table: TableLike,
        *,
        alignment: str | Alignment | None = None,
        offsets: Literal["left", "right"] | None = None,
        marker: bool = False,
        property_set: str | None = None,
        map: bool = False,
        base: Source | File | None = None,
        unit: str | None = None,
        angle_unit: str | None = None,
        columns: str | None = None,
        worksheet: str | None = None,
        decimal_mark: DecimalMark | None = None,
        encoding: str | None = None,
    ) -> Placed:
        """Adds a product for each row of a table, or moves the one whose `global_id` the row has.

        The table is one that `chainage place` takes, such as an edited `placements()`. It is given
        as to `locate_table`.

        Args:
            alignment: That of new products whose rows name none.
            offsets: The side on which offsets are positive, if the header does not say.
            marker: Give added products a simple shape, so that viewers draw them.
            property_set: Make the other columns properties in this set.
            map: Elevations are heights on the map.
            base: The IFC file that the model will be written onto. A row may then name a product
                that the file places in plain coordinates.
            unit: The unit of lengths. A file is otherwise in the model's `unit`, and columns in
                memory are in metres.
            angle_unit: That of rotations whose header states none: "deg", "gon" or "rad".
        """
        options = keywords(locals()) | self._read_with | {"alignment": self._key(alignment)}
        placed = native.place(self._handle, arguments.sheet(table), options)
        return record(Placed, placed, report=reported(placed["report"]))

    def add_alignments(
        self, source: Model | Source, alignments: str | Iterable[str] | None = None
    ) -> Revised:
        """Brings in some or all alignments of another model or file, with what lies along them.

        They pass through the map conversions of both.
        """
        other = Model._of(source)
        keys = other._keys(alignments)
        return revised(native.add_alignments(self._handle, other._handle, keys))

    def keep_alignments(self, alignments: str | Alignment | Iterable[str | Alignment]) -> Report:
        """Drops all but these alignments and what lies along them.

        Writing onto a base afterwards removes nothing of what was dropped.
        """
        return reported(native.keep_alignments(self._handle, self._keys(alignments)))

    def write(
        self,
        target: Target,
        *,
        base: Source | File | None = None,
        format: Format | None = None,
        unit: str | None = None,
        tolerance: float | None = None,
        crs: str | int | None = None,
        written_axes: Axes = "auto",
        time: int | None = None,
        force: bool = False,
        map: bool = False,
        every: float | None = None,
    ) -> Report:
        """Writes the model to a path or a binary file. A failure leaves an existing file as it was.

        A model has no meshes or materials. To keep them, pass the IFC file that it came from as
        `base`. That file is never replaced by one that holds less: it is taken as the base, or the
        write is refused.

        Args:
            base: The output is this file with the model's edits, and nothing else changed.
            format: In place of the one that the extension names. A file object is otherwise IFC.
            unit: The unit of length of IFC, LandXML and DXF, in place of the model's.
            tolerance: How far a curve may be off where the format has to approximate it; 1 mm.
            crs: For GeoJSON, the system that the coordinates are in, in place of the model's.
            written_axes: How IFC states the facing of turned elements.
            time: The time in the header, in seconds since 1970.
            force: Replace the original even so, and let the model win a conflict with the base.
            map: Write DXF, LandXML or GeoJSON in the coordinates of the map's grid.
            every: The step in metres between the labelled station ticks of DXF.

        Returns:
            What became of the base, or else what the output lacks of the original.
        """
        options = keywords(locals()) | self._read_with | {"crs": crs_name(crs)}
        _refuse_options_without_effect(target, options)
        report = reported(native.write(self._handle, target, options))
        if report.edited is not None:
            return report
        left_out = dict(self._report.left_out)
        for what, count in report.left_out.items():
            left_out[what] = left_out.get(what, 0) + count
        return replace(report, left_out=left_out)

    def to_bytes(
        self,
        format: Format = "ifc",
        *,
        base: Source | File | None = None,
        unit: str | None = None,
        tolerance: float | None = None,
        crs: str | int | None = None,
        written_axes: Axes = "auto",
        time: int | None = None,
        force: bool = False,
        map: bool = False,
        every: float | None = None,
    ) -> bytes:
        """What `write` would write."""
        options = keywords(locals())
        from io import BytesIO

        stream = BytesIO()
        self.write(stream, **options)
        return stream.getvalue()

    def to_html(self, alignment: str | Alignment | None = None) -> str:
        """The page of `chainage view`, which works offline. It opens on `alignment`."""
        path = self._origin and self._origin.path
        return native.page(self._handle, self._key(alignment), path and os.path.basename(path))

    def copy(self) -> Model:
        """A model that can be edited without changing this one."""
        return new_model(self._handle.copy(), self._report, self._origin, self._read_with)

    def __copy__(self) -> Model:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Model:
        return self.copy()

    def __reduce__(self) -> tuple[object, ...]:
        state = native.dump(self._handle), self._report, self._origin, self._read_with
        return _unpickle, state

    def __repr__(self) -> str:
        lines = self.alignments
        names = [repr(line.name or line.global_id) for line in lines[:_NAMED_IN_REPR]]
        names += ["..."] * (len(lines) > len(names))
        listed = f" ({', '.join(names)})" if names else ""
        elements = counted(native.element_count(self._handle), "located element")
        alignments = counted(len(lines), "alignment")
        return f"<chainage.Model {self.name!r}: {alignments}{listed}, {elements}>"

    def _repr_html_(self) -> str | None:
        return self._frame(None)

    def _frame(self, alignment: Alignment | None) -> str | None:
        """The page in a frame that shares no style, id or global with the notebook."""
        from html import escape

        try:
            page = self.to_html(alignment)
        except Error:
            # A model that is too large for a page is shown by its `repr`.
            return None
        return (
            f'<iframe title="{escape(self.name or "Alignments")}" srcdoc="{escape(page)}" '
            'sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:{_PAGE_HEIGHT}px;border:0"></iframe>'
        )

    @staticmethod
    def _of(source: Model | Source | File) -> Model:
        """`source` if it is a model, or else the model of that file."""
        return source if isinstance(source, Model) else read_model(source, {})

    def _key(self, alignment: str | Alignment | None) -> str | None:
        if not isinstance(alignment, Alignment):
            return alignment
        if alignment.model is not self:
            raise arguments.bad_value("the alignment belongs to another model")
        return alignment.global_id

    def _keys(self, alignments: object) -> list[Any]:
        return [self._key(alignment) for alignment in arguments.listed(alignments)]

    def _selection(
        self, classes: object, alignment: str | Alignment | None, between: object
    ) -> dict[str, object]:
        key = self._key(alignment)
        return {"classes": arguments.listed(classes), "alignment": key, "between": between}

    def _convert(
        self, x: Numbers, y: Numbers, z: Numbers, *, to_map: bool
    ) -> tuple[Floats, Floats, Floats]:
        columns, shape = arguments.broadcast(x=x, y=y, z=z)
        east, north, up = native.convert_points(self._handle, columns, to_map)
        return east.reshape(shape)[()], north.reshape(shape)[()], up.reshape(shape)[()]


def new_model(
    handle: native.Handle, report: Report, origin: Origin | None, read_with: dict[str, Any]
) -> Model:
    """The model for `handle`. A base has to be read as its source was, which `read_with` says."""
    model = object.__new__(Model)
    model._handle, model._report, model._origin = handle, report, origin
    model._read_with = read_with
    return model


def read_model(source: Source | File, options: dict[str, Any]) -> Model:
    """The model of a file, with the `options` of `chainage.read`."""
    is_path = isinstance(source, str | os.PathLike)
    read = native.read_located if options.get("extents") else native.read
    handle, report, facts = read(source, options)
    path = os.path.abspath(os.fsdecode(source)) if is_path else None  # type: ignore[arg-type]
    read_with = {"base_axes": options.get("axes"), "base_encoding": options.get("encoding")}
    return new_model(handle, reported(report), Origin(path, *facts), read_with)


def _refuse_options_without_effect(target: Target, options: dict[str, Any]) -> None:
    """Whoever passes one expects other numbers in the file than it would get."""
    name = os.fsdecode(target) if isinstance(target, str | os.PathLike) else ""
    ending = str(options["format"] or name).lower()
    if options["crs"] is not None and not ending.endswith("geojson"):
        raise arguments.bad_value("`crs` applies only to GeoJSON: no other output is reprojected")
    if options["unit"] is not None and ending.endswith(("json", "itwin")):
        raise arguments.bad_value("`unit` applies only to IFC, LandXML and DXF")
    if options["every"] is not None and not ending.endswith("dxf"):
        raise arguments.bad_value("`every` applies only to DXF")


def _unpickle(
    content: bytes, report: Report, origin: Origin | None, read_with: dict[str, Any]
) -> Model:
    return new_model(native.read(content, {})[0], report, origin, read_with)
