"""Alignments and what lies along them: the names that the package exports."""

from ._extents import Extents, Recorded, extents, record_extents
from ._jobs import build, check, diff, read, rules, upgrade
from ._model import Model
from ._model_alignment import Alignment
from ._model_element import Element
from ._results import (
    AlignmentPair,
    Diff,
    Difference,
    EditedInstances,
    Equation,
    Finding,
    MapConversion,
    MovedElement,
    Origin,
    Placed,
    RemovedItem,
    Report,
    Revised,
    Rule,
    Stretch,
)
from ._table import Table

__all__ = [
    "Alignment",
    "AlignmentPair",
    "Diff",
    "Difference",
    "EditedInstances",
    "Element",
    "Equation",
    "Extents",
    "Finding",
    "MapConversion",
    "Model",
    "MovedElement",
    "Origin",
    "Placed",
    "Recorded",
    "RemovedItem",
    "Report",
    "Revised",
    "Rule",
    "Stretch",
    "Table",
    "build",
    "check",
    "diff",
    "extents",
    "read",
    "record_extents",
    "rules",
    "upgrade",
]
