"""Reads, edits and writes IFC files, and evaluates their road and rail alignments.

`open` gives the instances of a file, under the names that IfcOpenShell has for them. `read` gives
its alignments and what lies along them, from IFC, LandXML or iTwin. `extents` gives the stations of
any product's shape.

Every failure is an `Error`, and every doubt about a result a `Warning`. Both have a `code`.
"""

from . import guid
from ._errors import Error, SchemaError, Warning
from ._graph import create_entity, entity_instance, file, open
from ._native import __version__

__all__ = [
    "Alignment",
    "AlignmentPair",
    "Diff",
    "Difference",
    "EditedInstances",
    "Element",
    "Equation",
    "Error",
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
    "SchemaError",
    "Stretch",
    "Table",
    "Warning",
    "__version__",
    "build",
    "check",
    "create_entity",
    "diff",
    "entity_instance",
    "extents",
    "file",
    "guid",
    "open",
    "read",
    "record_extents",
    "rules",
    "upgrade",
]

# The alignments need `typing` and `dataclasses`, which take longer to import than all the rest. So
# they are loaded at their first use.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._alignments import *
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'chainage' has no attribute {name!r}")
        from . import _alignments

        globals()[name] = getattr(_alignments, name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
