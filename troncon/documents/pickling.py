"""Loading a pickle that was made before its class gained fields."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, TypeVar

_Class = TypeVar("_Class", bound=type)


def with_added_fields(cls: _Class) -> _Class:
    """A frozen dataclass with slots is pickled as a list of values: fill it up with defaults."""

    def restore(self: Any, state: Sequence[object]) -> None:
        for place, field in enumerate(fields(self)):
            value = state[place] if place < len(state) else field.default
            object.__setattr__(self, field.name, value)

    cls.__setstate__ = restore  # type: ignore[attr-defined]
    return cls
