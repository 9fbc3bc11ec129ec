"""What the jobs give back: plain values, which can be printed and pickled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from ._errors import Error, Warning, warn
from ._table import Table, counted

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_Record = TypeVar("_Record", bound="DataclassInstance")

_SHOWN_DIFFERENCES = 20


class Origin(NamedTuple):
    """Where a model was read from, and what that file says of itself."""

    path: str | None
    """The absolute path, or None for bytes or a file object."""
    format: str
    """Such as "IFC" or "LandXML", as recognised by the content."""
    edition: str | None
    """Such as "IFC4X3_RC4"."""
    exporter: str | None
    """The program that wrote the file."""


class MapConversion(NamedTuple):
    """Scales, then turns, then shifts project coordinates onto a map. Both are in metres."""

    crs: str | None
    """The map's reference system, such as "EPSG:25832"."""
    unit: str
    """The unit that the source writes map coordinates in."""
    origin: tuple[float, float, float]
    """Easting, northing and height of the project's origin."""
    rotation: float
    """The angle from the map's east to the project's x axis, in radians counter-clockwise."""
    scale: tuple[float, float, float]
    """Map metres for one project metre, along x, y and z."""


class Equation(NamedTuple):
    """A place where stations jump, or turn from rising to falling or back."""

    distance: float
    back: float
    """The station that is reached here."""
    ahead: float
    """The station from here on."""
    decreasing: bool
    """Whether stations fall from here on."""


class EditedInstances(NamedTuple):
    """How many instances of a base a model's edits have touched."""

    changed: int
    added: int
    removed: int


class RemovedItem(NamedTuple):
    """Something that a model's edits have removed from a base."""

    ifc_class: str
    name: str
    owner: str | None
    """For a property or a set, the name of the object that had it."""


@dataclass(frozen=True, repr=False)
class Report:
    """What a job has to say besides its result."""

    warnings: tuple[Warning, ...] = ()
    """The first case of each kind of flaw, notes included."""
    skipped: tuple[Error, ...] = ()
    """Why each unsound alignment or element was skipped, with `keep_going`."""
    left_out: dict[str, int] = field(default_factory=dict)
    """What the model or the output has no place for, with the count of each."""
    edited: EditedInstances | None = None
    """What became of the base, after writing onto one."""
    removed: tuple[RemovedItem, ...] = ()
    """What is gone from the base."""

    def __repr__(self) -> str:
        parts = [f"{'note' if own.is_note else 'warning'} {own.code}" for own in self.warnings]
        if self.skipped:
            parts.append(f"{len(self.skipped)} skipped")
        if self.edited:
            parts.append("instances: {} changed, {} added, {} removed".format(*self.edited))
        if self.left_out:
            counts = (f"{what} ({count})" for what, count in self.left_out.items())
            parts.append(f"left out: {', '.join(counts)}")
        return f"<chainage.Report: {'; '.join(parts) or 'nothing to report'}>"


class Rule(NamedTuple):
    """One of the rules that `check` applies."""

    code: str
    severity: Literal["error", "warning"]
    demand: str
    """What the rule asks of a file."""
    advice: str


@dataclass(frozen=True)
class Finding:
    """One breach of a rule of `check`."""

    rule: str
    """The rule's code, which is buildingSMART's where there is one."""
    severity: Literal["error", "warning"]
    message: str
    instance: int | None
    """The number of the instance at fault, such as 12 for #12."""
    line: int | None
    advice: str = field(repr=False)
    repeats: int = 0
    """How many more breaches like this one were counted but not listed."""
    file: str = field(default="", compare=False)
    """The name of the file that was checked."""

    def __str__(self) -> str:
        place = [f"line {self.line}"] * (self.line is not None)
        place += [f"#{self.instance}"] * (self.instance is not None)
        more = f" (and {self.repeats} more)" if self.repeats else ""
        return f"{', '.join([f'{self.severity} {self.rule}', *place])}: {self.message}{more}"


@dataclass(frozen=True, repr=False)
class Placed:
    """What `Model.place` has done. Products are given by their GlobalIds."""

    added: list[str]
    located: list[str]
    """Those that had an ordinary placement in the base, and now lie along an alignment."""
    moved: list[str]
    carried: list[str]
    """Those that went along, as parts of the moved or because they are measured from them."""
    renamed: list[str]
    described: list[str]
    """Those whose properties the table has added to or changed."""
    report: Report

    def __repr__(self) -> str:
        lists = ((name, ids) for name, ids in vars(self).items() if name != "report")
        counts = ", ".join(f"{len(ids)} {name}" for name, ids in lists if ids)
        return f"<chainage.Placed: {counts or 'no change'}>"


@dataclass(frozen=True, repr=False, eq=False)
class Revised:
    """What a revision has done. Objects are given by their GlobalIds."""

    alignments: list[str]
    """The alignments that were revised or added."""
    added: list[str]
    """The located elements that are new."""
    renamed: list[str]
    """The referents whose names spelt their old stations."""
    moves: Table
    """The products that new geometry has moved or measured anew, the largest change first:
    `global_id`, the way `in_space`, and the change of `station`, `offset_right` and `offset_up`."""
    report: Report

    def __repr__(self) -> str:
        return (
            f"<chainage.Revised: {counted(len(self.alignments), 'alignment')}; elements: "
            f"{self.moves.row_count} changed, {len(self.added)} added, {len(self.renamed)} renamed>"
        )


@dataclass(frozen=True)
class Difference:
    """One thing that differs. `str` gives it as a sentence."""

    change: Literal["added", "removed", "changed"]
    global_id: str
    subject: str
    """The object's kind and name, such as "signal S12"."""
    detail: str
    """What happened, such as "moved 0.40 m along"."""

    def __str__(self) -> str:
        return f"{self.subject} {self.detail}"


@dataclass(frozen=True)
class Stretch:
    """A part of an alignment that differs in one respect. Places are on the earlier line."""

    aspect: Literal["plan", "height", "cant", "rails"]
    change: Literal["added", "removed", "changed"]
    profile: str | None
    """The name of the further profile whose heights differ, or None for the main one."""
    from_distance: float
    to_distance: float
    from_station: float
    to_station: float
    later_from_station: float
    later_to_station: float
    largest: float
    """The largest difference, or the length of a stretch that is added or removed."""
    station: float
    """The station of the largest difference."""


@dataclass(frozen=True)
class AlignmentPair:
    """An alignment of the earlier model, and what it has become."""

    global_id: str
    alignment: str
    later_global_id: str
    later_alignment: str
    paired_by: Literal["hand", "id", "name", "geometry", "only"]
    reversed: bool
    """Whether the later line runs the other way."""
    stretches: list[Stretch]


@dataclass(frozen=True)
class MovedElement:
    """A located element that stands elsewhere in the later model."""

    global_id: str
    subject: str
    moved: float
    """The straight way between its two places."""
    with_alignment: bool
    """Whether it has moved only because its line did."""


@dataclass(frozen=True, repr=False)
class Diff:
    """What differs between two models. It iterates over the differences, and is false if none."""

    differences: list[Difference]
    alignments: list[AlignmentPair]
    """Each alignment that both models have, with the stretches in which it differs."""
    moves: list[MovedElement]
    largest_move: float
    compared_in: Literal["project", "map"]
    """The coordinates that the two models have in common."""
    report: Report

    def __len__(self) -> int:
        return len(self.differences)

    def __iter__(self) -> Iterator[Difference]:
        return iter(self.differences)

    def __str__(self) -> str:
        return "\n".join(map(str, self)) or "no differences"

    def __repr__(self) -> str:
        lines = [f"  {difference}" for difference in self.differences[:_SHOWN_DIFFERENCES]]
        lines += ["  ..."] * (len(self) > len(lines))
        return "\n".join([f"<chainage.Diff: {counted(len(self), 'difference')}>", *lines])


def record(kind: type[_Record], values: dict[str, Any], **others: Any) -> _Record:
    """The dataclass `kind`, from those `values` that it has a field for."""
    return kind(**{own.name: values.get(own.name) for own in fields(kind)} | others)


def reported(native: dict[str, Any]) -> Report:
    """The report that the native module gives, whose warnings are sent on the way."""
    report = Report(
        native["warnings"],
        tuple(native["skipped"]),
        dict(native["left_out"]),
        native["edited"] and EditedInstances(*native["edited"]),
        tuple(RemovedItem(*item) for item in native["removed"]),
    )
    for warning in report.warnings:
        if not warning.is_note:
            warn(warning)
    if report.skipped:
        first, count = report.skipped[0], len(report.skipped)
        text = f"skipped {counted(count, 'unsound part')}, such as: {first.args[0]}"
        place: dict[str, Any] = {"file": first.file, "line": first.line, "instance": first.instance}
        advice = "the report's `skipped` lists them"
        warn(Warning(text, "skipped", advice=advice, repeats=count - 1, **place))
    return report


def revised(native: dict[str, Any]) -> Revised:
    """The outcome of a revision, whose warnings are sent on the way."""
    return record(Revised, native, moves=Table(native["moves"]), report=reported(native["report"]))
