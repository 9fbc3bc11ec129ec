"""How far the products of a file reach along an alignment."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _arguments as arguments
from ._arguments import keywords
from ._model import Model
from ._model_alignment import Alignment
from ._native import model as native
from ._results import Report, record, reported
from ._table import Table

if TYPE_CHECKING:
    from ._model_types import Axes
    from ._native.graph import file as File
    from ._types import Source, Target


class Extents(Table):
    """The table of `chainage extents`, with what it lacks."""

    __module__ = "chainage"

    unread: dict[str, int]
    """Each IFC entity of shape that is not read, with the number of products that have it."""
    unmeasured: int
    """How many products have no row, for want of a place or of a shape that can be read."""
    incomplete: list[str]
    """The GlobalIds of the products that were measured only in part, and may reach further."""
    report: Report
    """The warnings and notes of reading and measuring."""


@dataclass(frozen=True, repr=False, eq=False)
class Recorded:
    """What `record_extents` has done. Each count is one of products."""

    extents: Extents
    added: int
    """Those that had no record, and have one now."""
    updated: int
    """Those whose record has been changed."""
    unchanged: int
    """Those whose record still holds."""
    removed: int
    """Those that have gone, and whose record has been removed."""
    report: Report
    """The warnings and notes of writing."""

    def __repr__(self) -> str:
        return (
            f"<chainage.Recorded: {self.added} added, {self.updated} updated, "
            f"{self.unchanged} unchanged, {self.removed} removed>"
        )


def extents(
    source: Source | File,
    classes: str | Iterable[str] | None = None,
    *,
    along: Model | Source | File | None = None,
    alignment: str | Alignment | None = None,
    between: tuple[float, float] | None = None,
    map: bool = False,
    keep_going: bool = False,
    axes: Axes = "auto",
    encoding: str | None = None,
) -> Extents:
    """From where to where each product's shape reaches, as `chainage extents` prints it.

    Args:
        source: IFC of any edition: a path, bytes, a binary file, or a file from `chainage.open`.
        classes: Only these IFC entities with their subtypes, or these BIS classes.
        along: A model or a file of any format whose alignments are used, through both map
            conversions.
        alignment: Measure all products along this one. Otherwise each takes the nearest. An
            `Alignment` brings its own model as `along`.
        between: Only what lies at least partly between these two distances.
        map: Give heights on the map.
        keep_going, axes, encoding: As for `read`.

    Raises:
        KeyError: If there is no alignment to measure along, or none has the name.
    """
    return _table(native.extents(source, _options(keywords(locals()))))


def record_extents(
    source: Source | File,
    target: Target,
    classes: str | Iterable[str] | None = None,
    *,
    along: Model | Source | File | None = None,
    alignment: str | Alignment | None = None,
    between: tuple[float, float] | None = None,
    property_set: str | None = None,
    force: bool = False,
    keep_going: bool = False,
    axes: Axes = "auto",
    encoding: str | None = None,
) -> Recorded:
    """Writes an IFC file with its products' extents, as `chainage extents --write` does.

    Two referents position each product. No product moves, and every other byte stays. A second run
    changes only the records of products that have moved or gone. The other arguments are those of
    `extents`, and an alignment of `along` is added to the file.

    Args:
        target: A path, which may be the source's, or a binary file.
        property_set: Also give each product its row as a set of this name. An edition before
            IFC4X3_RC4 can have nothing else, and is refused without it.
        force: Write plain IFC over an archive, even though its other entries are lost.
    """
    measured, counts = native.record_extents(source, target, _options(keywords(locals())))
    return record(Recorded, counts, extents=_table(measured), report=reported(counts["report"]))


def _options(given: dict[str, Any]) -> dict[str, Any]:
    along, alignment = given["along"], given["alignment"]
    if along is None and isinstance(alignment, Alignment):
        along = alignment.model
    options = given | {"classes": arguments.listed(given["classes"])}
    if along is not None:
        model = Model._of(along)
        options |= {"along": model._handle, "alignment": model._key(alignment)}
    return options


def _table(fields: dict[str, Any]) -> Extents:
    table = Extents(fields["columns"])
    table.unread = dict(fields["unread"])
    table.unmeasured = fields["unmeasured"]
    table.incomplete = fields["incomplete"]
    table.report = reported(fields["report"])
    return table
