"""The functions around `file` and `entity_instance`, which are themselves native."""

from __future__ import annotations

from ._native.graph import entity_instance, file, open_file

# Importing `typing` would take longer than all the rest.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ._types import Source

__all__ = ["create_entity", "entity_instance", "file", "open"]

_loose_instances: dict[str, file] = {}


def open(
    path: Source,
    format: str | None = None,
    should_stream: bool = False,
    readonly: bool = False,
    mmap: bool = False,
    *,
    lazy: bool = False,
    keep_going: bool = False,
    encoding: str | None = None,
) -> file:
    """Opens an IFC file of any edition, plain or zipped, or a STEP file of another schema.

    `format`, `should_stream`, `readonly`, `mmap` and `lazy` are IfcOpenShell's, and change nothing
    here: the content tells the format, and an instance is parsed only when it is asked for.

    Args:
        path: A path, the file's bytes, or a binary file object.
        keep_going: Whether to take what is whole of a truncated or damaged file.
        encoding: The code page of text that is neither escaped nor Unicode, such as "shift_jis".

    Raises:
        OSError: If the file cannot be read.
        chainage.Error: If it is no STEP file, or is truncated.
    """
    return open_file(path, keep_going, encoding)


def create_entity(type: str, schema: str = "IFC4", *args: Any, **kwargs: Any) -> entity_instance:
    """Creates an instance that is in none of your files, until `file.add` copies it into one."""
    if schema not in _loose_instances:
        _loose_instances.setdefault(schema, file(schema=schema))
    return _loose_instances[schema].create_entity(type, *args, **kwargs)


def walk(is_wanted: Callable[[Any], bool], change: Callable[[Any], Any], value: Any) -> Any:
    """What `entity_instance.walk` does."""
    if isinstance(value, list | tuple):
        return tuple(walk(is_wanted, change, item) for item in value)
    return change(value) if is_wanted(value) else value
