"""Pickles and copies of chunks and sentences, whichever release made them."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, TypeVar

_Class = TypeVar("_Class", bound=type)


def with_added_fields(cls: _Class) -> _Class:
    """A frozen dataclass with slots is pickled as a list of values: fill it up with defaults.

    One that has a link to its words, which is no field, is pickled as a pair of both.
    """
    own = fields(cls)

    def state_of(self: Any) -> object:
        values = [getattr(self, field.name) for field in own]
        return (values, self._wording) if hasattr(self, "_wording") else values

    def restore(self: Any, state: Sequence[Any]) -> None:
        if isinstance(state, tuple):
            state, wording = state
            object.__setattr__(self, "_wording", wording)
        for place, field in enumerate(own):
            value = state[place] if place < len(state) else field.default
            object.__setattr__(self, field.name, value)
        if hasattr(self, "__post_init__"):
            self.__post_init__()

    cls.__getstate__ = state_of  # type: ignore[assignment, method-assign]
    cls.__setstate__ = restore  # type: ignore[attr-defined]
    return cls
