"""The jobs that start from files or tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal

from . import _arguments as arguments
from ._arguments import crs_name, keywords
from ._model import Model, new_model, read_model
from ._native import model as native
from ._results import (
    AlignmentPair,
    Diff,
    Difference,
    Finding,
    MovedElement,
    Report,
    Rule,
    Stretch,
    record,
    reported,
)

if TYPE_CHECKING:
    from ._model_types import Axes, DecimalMark, Profile, Station, TableLike
    from ._native.graph import file as File
    from ._types import Source, Target


def read(
    source: Source | File,
    *,
    alignments: str | Iterable[str] | None = None,
    keep_going: bool = False,
    axes: Axes = "auto",
    encoding: str | None = None,
    skip_property_sets: bool = False,
    extents: bool = False,
    along: Model | Source | File | None = None,
) -> Model:
    """Reads the alignments of a file, and what lies along them.

    The format is known by the content: IFC from 4X1 on, zipped or not, LandXML, iTwin props or a
    model file.

    Args:
        source: A path, bytes, a binary file, or a file from `chainage.open` with its edits.
        alignments: Only these, by name or GlobalId.
        keep_going: Skip unsound alignments and elements, with a warning, instead of failing.
        axes: How the axes of IFC's linear placements are meant.
        encoding: The code page of an IFC file that is not Unicode, such as "shift_jis".
        skip_property_sets: Leave property sets unread, which is faster.
        extents: Measure the shape of each product of an IFC file of any edition, and give it a
            from-to location, as `chainage convert --extents` does.
        along: With `extents`, the model or file whose alignments are used, and brought in.

    Raises:
        chainage.Error: If an alignment or a located element would be lost or misplaced.
        OSError: If the file cannot be read.
    """
    options = keywords(locals())
    if alignments is not None:
        options["alignments"] = arguments.listed(alignments)
    if along is not None:
        if not extents:
            raise arguments.bad_value("`along` applies only with `extents=True`")
        options["along"] = Model._of(along)._handle
    return read_model(source, options)


def build(
    name: str = "Alignment",
    *,
    horizontal: TableLike | None = None,
    pi: TableLike | None = None,
    vertical: TableLike | None = None,
    pvi: TableLike | None = None,
    cant: TableLike | None = None,
    start_station: Station | None = None,
    equations: Iterable[tuple[Station, Station]] = (),
    rail_head_distance: float | None = None,
    crs: str | int | None = None,
    unit: str | None = None,
    angle_unit: str | None = None,
    decimal_mark: DecimalMark | None = None,
    encoding: str | None = None,
) -> Model:
    """Builds an alignment from tables, as `chainage new` does.

    A table is CSV or a workbook, as a path, bytes or a binary file; or a dict of columns, a
    DataFrame or a list of dicts. `Alignment.segments` gives each kind.

    Args:
        name: That of the alignment and the project.
        horizontal: The plan as segments: type, x, y, direction, length, start_radius, end_radius.
        pi: The plan as intersection points: x, y, radius, transition_in, transition_out.
        vertical: The profile as segments: type, start_distance, length, start_height,
            start_gradient, end_gradient.
        pvi: The profile as intersection points: station, height, and curve_length or radius.
        cant: The cant as segments: type, start_distance, length, start_left, end_left,
            start_right, end_right.
        start_station: A number of metres, or a text in `unit`, such as "1+000".
        equations: In order of travel, each a station back and one ahead.
        rail_head_distance: In metres.
        crs: The system that the coordinates are in, such as "EPSG:25832".
        unit: The unit of lengths in the tables and in what `write` writes; metres.
        angle_unit: That of directions whose header states none: "deg", "gon" or "rad".
        decimal_mark: For a table whose numbers do not show it.
        encoding: The code page of files that are not Unicode.
    """
    options = keywords(locals()) | {"equations": arguments.listed(equations), "crs": crs_name(crs)}
    for table in ("horizontal", "pi", "vertical", "pvi", "cant"):
        options[table] = arguments.sheet(options[table])
    handle, report = native.build(name, options)
    return new_model(handle, reported(report), None, {})


def diff(
    earlier: Model | Source | File,
    later: Model | Source | File,
    *,
    tolerance: float | None = None,
    geometry: bool = False,
    pairs: Mapping[str, str] | Iterable[tuple[str, str]] = (),
    unit: str | None = None,
) -> Diff:
    """What differs between two models, or two files of any formats.

    Args:
        tolerance: Smaller differences do not count: a micrometre, or with `geometry` a millimetre.
        geometry: Compare only where lines and products lie, and the stations.
        pairs: Alignments to take for one, each by its earlier and its later name or GlobalId.
        unit: The unit of the sentences, in place of the earlier model's. Numbers are in metres.
    """
    options = keywords(locals())
    import json

    chosen = pairs.items() if isinstance(pairs, Mapping) else pairs
    options["pairs"] = [tuple(arguments.listed(pair)) for pair in chosen]
    text, report = native.diff(Model._of(earlier)._handle, Model._of(later)._handle, options)
    found = json.loads(text)
    return record(
        Diff,
        found,
        differences=[record(Difference, own) for own in found["differences"]],
        alignments=[
            record(AlignmentPair, own, stretches=[record(Stretch, s) for s in own["stretches"]])
            for own in found["alignments"]
        ],
        moves=[record(MovedElement, own) for own in found["moves"]],
        report=reported(report),
    )


def check(
    source: Source | File,
    *,
    level: Literal["syntax", "schema", "all"] = "all",
    ignore: str | Iterable[str] = (),
    limit: int | None = 10,
    profile: Profile = "all",
) -> list[Finding]:
    """What is wrong with a file of any format, errors first.

    Args:
        source: As for `read`. To check a model, pass its `to_bytes()`.
        level: How far the check goes.
        ignore: The codes of rules to leave out.
        limit: How many breaches of one kind are listed, or None for all. The last counts the rest
            in its `repeats`.
        profile: "official" applies buildingSMART's rules alone, and so gives the verdict of its
            validation service. "alignment" applies only the rules on alignments.
    """
    options = keywords(locals()) | {"ignore": arguments.listed(ignore)}
    return [Finding(**own) for own in native.check(source, options)]


def rules(profile: Profile = "all") -> list[Rule]:
    """The rules that `check` applies under this profile, whose codes `ignore` takes."""
    return [Rule(*own) for own in native.rules({"profile": profile})]


def upgrade(
    source: Source,
    target: Target,
    *,
    axes: Axes = "auto",
    encoding: str | None = None,
    force: bool = False,
) -> Report:
    """Rewrites a whole IFC file as IFC4X3_ADD2, with its meshes, properties and GlobalIds.

    Args:
        source: A file of IFC4 or a later edition: a path, bytes or a binary file.
        target: A path or a binary file.
        axes: How the axes of the source's linear placements are meant.
        encoding: The code page of the source, which the target keeps.
        force: Write over the source even though something of it is left out.
    """
    return reported(native.upgrade(source, target, keywords(locals())))
