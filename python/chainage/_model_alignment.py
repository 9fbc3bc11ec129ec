"""`Alignment`: the facts of one line, and the jobs on it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as arguments
from ._arguments import keywords
from ._model_part import Part, read_only
from ._native import model as native
from ._results import (
    Equation,
    Revised,
    revised,
)
from ._table import Table

if TYPE_CHECKING:
    from ._model import Model
    from ._model_types import (
        Basis,
        Floats,
        Numbers,
        PropertyValue,
        Station,
        Stations,
    )
    from ._types import Source


class Alignment(Part):
    """One alignment of a model. `Model.alignment` gives it.

    Distances are measured in plan, from 0 at the start.
    """

    __module__ = "chainage"
    __slots__ = ()

    @property
    def name(self) -> str | None:
        """The name."""
        name: str | None = self._fact("name")
        return name

    @property
    def description(self) -> str | None:
        """The description."""
        description: str | None = self._fact("description")
        return description

    @property
    def length(self) -> float:
        """The length in plan."""
        return float(self._fact("length"))

    @property
    def start_station(self) -> float:
        """The station at the start."""
        return native.end_stations(*self._address)[0]

    @property
    def end_station(self) -> float:
        """The station at the end."""
        return native.end_stations(*self._address)[1]

    @property
    def equations(self) -> tuple[Equation, ...]:
        """The station equations, by rising distance."""
        return tuple(Equation(*own) for own in native.equations(*self._address))

    @property
    def has_profile(self) -> bool:
        """Whether the alignment has heights."""
        return bool(self._fact("has_profile"))

    @property
    def has_cant(self) -> bool:
        """Whether the alignment has cant."""
        return bool(self._fact("has_cant"))

    @property
    def profiles(self) -> tuple[str | None, ...]:
        """The names of the profiles, the main one first. `profile=` takes a name or a number."""
        return tuple(self._fact("profiles"))

    @property
    def properties(self) -> Mapping[str, Mapping[str, PropertyValue]]:
        """The values of each property set, in SI units. It is read-only."""
        return read_only(native.alignment_properties(*self._address))

    def points(
        self,
        distances: Numbers | None = None,
        *,
        stations: Stations | None = None,
        posts: str | Iterable[str] | None = None,
        every: float | None = None,
        profile: str | int | None = None,
        map: bool = False,
    ) -> Table:
        """Points along the alignment, as `chainage points` prints them.

        The columns are `alignment`, `distance`, `station`, `x`, `y`, `z`, `direction`, `gradient`,
        `curvature`, `cant_left`, `cant_right`, `post` and `past_post`. Give one of the first four
        arguments, or none for the ends of the segments in plan.

        Args:
            distances: A number or an array of any shape, which is taken by rows. NaN gives an empty
                row.
            stations: Numbers of metres, or texts as the file writes them. A station that an
                equation repeats gives a row for each place, and a warning.
            posts: Posts and the way past each, such as "12+1043.2".
            every: A point at each multiple of this distance, and one at the end.
            profile: Take heights from this one of `profiles`: a name, or a number from 1.
            map: Give coordinates and directions on the map.

        Raises:
            chainage.Error: If a place is more than a millimetre past an end, or an equation skips
                a station.
        """
        if sum(given is not None for given in (distances, stations, posts, every)) > 1:
            raise arguments.bad_type("give only one of distances, stations, posts and every")
        options: dict[str, object] = {"every": every, "profile": _profile_key(profile), "map": map}
        if distances is not None:
            options["distances"] = arguments.flat(arguments.numbers("distances", distances))
        elif stations is not None:
            options |= arguments.station_keywords(stations)
        elif posts is not None:
            options["posts"] = arguments.listed(posts)
        return Table(native.points(*self._address, options))

    def frames(
        self, distances: Numbers, *, basis: Basis = "profile", profile: str | int | None = None
    ) -> Floats:
        """A 4 by 4 matrix for each distance, from the curve's frame to project coordinates.

        The columns are the axes along, to the left and up, and the origin.
        """
        given = arguments.numbers("distances", distances)
        options = {"basis": basis, "profile": _profile_key(profile)}
        matrices = native.frames(*self._address, arguments.flat(given), options)
        return matrices.reshape(*given.shape, 4, 4)

    def locate(
        self,
        x: Numbers,
        y: Numbers,
        z: Numbers | None = None,
        *,
        map: bool = False,
        degrees: bool = False,
        crs: str | int | None = None,
        plumb: bool = False,
    ) -> Table:
        """`Model.locate` on this alignment alone."""
        return self._model.locate(**keywords(locals()), alignment=self)

    def placements(
        self,
        classes: str | Iterable[str] | None = None,
        *,
        between: tuple[float, float] | None = None,
        map: bool = False,
    ) -> Table:
        """`Model.placements` along this alignment alone."""
        return self._model.placements(classes, alignment=self, between=between, map=map)

    def stakeout(
        self,
        every: float | None = None,
        *,
        offsets: float | Iterable[float] = 0.0,
        from_station: Station | None = None,
        to_station: Station | None = None,
        profile: str | int | None = None,
        map: bool = False,
    ) -> Table:
        """The points to set out, as `chainage stakeout` prints them.

        Args:
            every: A stake at each station that is a multiple of this, besides the main points.
            offsets: Level offsets to the right, or if negative to the left.
            from_station, to_station: The range.
            profile: Take heights from this one of `profiles`.
            map: Give coordinates and bearings on the map.
        """
        return Table(native.stakeout(*self._address, _stake_options(keywords(locals()))))

    def point_file(
        self,
        format: Literal["pnezd", "penzd", "gsi"],
        every: float | None = None,
        *,
        offsets: float | Iterable[float] = 0.0,
        from_station: Station | None = None,
        to_station: Station | None = None,
        profile: str | int | None = None,
        map: bool = False,
        unit: str | None = None,
    ) -> bytes:
        """The stakes of `stakeout` as a file for a total station.

        The file is in the unit that the source has for the project or the map, or else in `unit`.
        The arguments are in metres either way.
        """
        return native.point_file(*self._address, format, _stake_options(keywords(locals())))

    def segments(
        self,
        table: Literal["horizontal", "vertical", "cant", "pi", "pvi"] = "horizontal",
        *,
        profile: str | int | None = None,
        map: bool = False,
    ) -> Table:
        """A curve table, as `chainage segments` prints it.

        `chainage.build` takes it back under the keyword that `table` names.
        """
        options = {"profile": _profile_key(profile), "map": map}
        return Table(native.segments(*self._address, table, options))

    def replace_geometry(
        self,
        source: Alignment | Model | Source,
        *,
        products: Literal["follow", "stay"] | None = None,
        source_alignment: str | None = None,
        keep_stations: bool = False,
    ) -> Revised:
        """Takes the plan, profiles, cant and stations of another alignment, as `revise --with`.

        The alignment keeps its GlobalId, name and properties.

        Args:
            source: An alignment, or the model or file that has it.
            products: Whether products follow the line or stay where they stand. It has to be given
                if there are any.
            source_alignment: Its name there, if that is another and there are several.
            keep_stations: Ignore the source's start station and equations.
        """
        options = keywords(locals())
        if isinstance(source, Alignment):
            options["source_alignment"] = source.global_id
            source = source.model
        other = self._model._of(source)._handle
        return revised(native.replace_geometry(*self._address, other, options))

    def restation(
        self,
        start_station: Station | None = None,
        *,
        equations: Iterable[tuple[Station, Station]] = (),
        drop_equations: bool = False,
    ) -> Revised:
        """Gives the line and its markers new stations. Nothing moves.

        Args:
            equations: Further equations in order of travel, each a station back and one ahead.
            drop_equations: Drop those that the line has first.
        """
        options = keywords(locals()) | {"equations": arguments.listed(equations)}
        return revised(native.restation(*self._address, options))

    def reverse(self, *, keep_stations: bool = False) -> Revised:
        """Turns the line round. Every product stays in place and faces as before.

        Args:
            keep_stations: Every place keeps its station, so that stations fall. Otherwise they
                count from the same start station at the other end.
        """
        return revised(native.reverse(*self._address, keep_stations))

    def _repr_html_(self) -> str | None:
        return self._model._frame(self)

    def _fact(self, name: str) -> Any:
        return native.alignment_facts(*self._address)[name]

    def _summary(self) -> str:
        start, end = (
            self._model.format_station(own) for own in native.end_stations(*self._address)
        )
        return f"{self.name or self._global_id!r}: {self.length:.3f} m, stations {start} to {end}"


def _profile_key(profile: str | int | None) -> str | None:
    return None if profile is None else str(profile)


def _stake_options(options: dict[str, Any]) -> dict[str, Any]:
    offsets, profile = arguments.listed(options["offsets"]), _profile_key(options["profile"])
    return options | {"offsets": offsets, "profile": profile}
