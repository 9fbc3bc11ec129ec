"""What the handles to alignments and elements have in common."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._arguments import bad_type
from ._native import model as native

if TYPE_CHECKING:
    from ._model import Model


class Part:
    """A handle to a part of a model. It shows the present state, and raises once that is gone."""

    __slots__ = ("_global_id", "_model")

    def __init__(self, model: Model, global_id: str) -> None:
        self._model = model
        self._global_id = global_id

    @property
    def model(self) -> Model:
        """The model that this is a part of."""
        return self._model

    @property
    def global_id(self) -> str:
        """The GlobalId, by which `file.by_guid` finds the instance."""
        return self._global_id

    @property
    def _address(self) -> tuple[native.Handle, str]:
        return self._model._handle, self._global_id

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Part):
            return NotImplemented
        return self._address == other._address

    def __hash__(self) -> int:
        return hash(self._global_id)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._model, self._global_id)

    def __repr__(self) -> str:
        try:
            summary = self._summary()
        except KeyError:
            summary = f"{self._global_id}, removed"
        return f"<chainage.{type(self).__name__} {summary}>"

    def _summary(self) -> str:
        raise NotImplementedError


class _ReadOnly(dict[str, Any]):
    """A copy of some properties. Assigning to it would seem to edit the model, so it raises."""

    def _refuse(self, *_: object, **__: object) -> Any:
        raise bad_type("the properties are read-only; use `set_property`")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def read_only(sets: dict[str, dict[str, Any]]) -> Mapping[str, Mapping[str, Any]]:
    """Property sets as dicts that cannot be changed."""
    return _ReadOnly({name: _ReadOnly(own) for name, own in sets.items()})
