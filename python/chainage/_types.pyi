"""Names that the stubs share. There is no such module at run time."""

from os import PathLike
from typing import TypeAlias

from _typeshed import SupportsRead, SupportsWrite

Path: TypeAlias = str | PathLike[str] | PathLike[bytes]
Source: TypeAlias = Path | bytes | bytearray | memoryview | SupportsRead[bytes]
Target: TypeAlias = Path | SupportsWrite[bytes]
