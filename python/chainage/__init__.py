"""Reads, edits and writes IFC files, and evaluates their road and rail alignments.

`open` gives the instances of a file, under the names that IfcOpenShell has for them. `read` gives
its alignments and what lies along them, from IFC, LandXML or iTwin.

Every failure is an `Error`, and every doubt about a result a `Warning`. Both have a `code`.
"""

from . import guid as guid
from ._alignments import *
from ._errors import Error as Error
from ._errors import SchemaError as SchemaError
from ._errors import Warning as Warning
from ._graph import *
from ._native import __version__ as __version__
