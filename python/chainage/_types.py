"""The types of inputs and outputs. Import them only under `TYPE_CHECKING`, as `typing` is slow."""

from os import PathLike
from typing import Protocol, TypeAlias


class Readable(Protocol):
    """A file object that is open for reading bytes."""

    def read(self) -> bytes: ...


class Writable(Protocol):
    """A file object that is open for writing bytes."""

    def write(self, data: bytes, /) -> object: ...


Path: TypeAlias = str | PathLike[str] | PathLike[bytes]
Source: TypeAlias = Path | bytes | bytearray | memoryview | Readable
Target: TypeAlias = Path | Writable
