"""A file's header, as the three entities that ISO 10303-21 gives it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ._errors import new_error
from ._native.graph import file

_FIELDS = {
    "file_description": ("description", "implementation_level"),
    "file_name": (
        "name",
        "time_stamp",
        "author",
        "organization",
        "preprocessor_version",
        "originating_system",
        "authorization",
    ),
    "file_schema": ("schema_identifiers",),
}


class HeaderEntity:
    """One line of a header. Its fields are read and assigned by name or position."""

    __slots__ = ("_entity", "_file")

    _entity: str
    _file: file

    def __init__(self, owner: file, entity: str) -> None:
        object.__setattr__(self, "_file", owner)
        object.__setattr__(self, "_entity", entity)

    def is_a(self) -> str:
        """The line's name, such as "file_name"."""
        return self._entity

    def get_info(self) -> dict[str, Any]:
        """A dict of "id", "type" and each field by its name."""
        fields = {name: getattr(self, name) for name in _FIELDS[self._entity]}
        return {"id": 0, "type": self._entity, **fields}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self._file._header_field(self._checked(name))

    def __setattr__(self, name: str, value: Any) -> None:
        self._file._set_header_field(self._checked(name), value)

    def __getitem__(self, position: int) -> Any:
        return getattr(self, _FIELDS[self._entity][position])

    def __setitem__(self, position: int, value: Any) -> None:
        setattr(self, _FIELDS[self._entity][position], value)

    def __len__(self) -> int:
        return len(_FIELDS[self._entity])

    def __iter__(self) -> Iterator[Any]:
        return (getattr(self, name) for name in _FIELDS[self._entity])

    def __dir__(self) -> list[str]:
        return [*dir(type(self)), *_FIELDS[self._entity]]

    def __repr__(self) -> str:
        return self._entity + _spelt(tuple(self))

    def _checked(self, name: str) -> str:
        fields = _FIELDS[self._entity]
        if name not in fields:
            text = f"{self._entity} has no field {name!r}; it has {', '.join(fields)}"
            raise new_error("AttributeError", text, "undeclared")
        return name


class Header:
    """The header of a file. A change to one of its entities is a change to the file."""

    __slots__ = ("file_description", "file_name", "file_schema")

    def __init__(self, owner: file) -> None:
        self.file_description = HeaderEntity(owner, "file_description")
        self.file_name = HeaderEntity(owner, "file_name")
        self.file_schema = HeaderEntity(owner, "file_schema")

    def __repr__(self) -> str:
        return f"<header {self.file_description} {self.file_name} {self.file_schema}>"


def _spelt(value: Any) -> str:
    return f"({','.join(map(_spelt, value))})" if isinstance(value, tuple) else f"'{value}'"
