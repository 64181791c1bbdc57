"""Pickles and copies of chunks and sentences, whichever release made them."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, NamedTuple, TypeVar

_Class = TypeVar("_Class", bound=type)


class KeptChoices(NamedTuple):
    """What one sentence's paths are made of, cut loose from the lattice of its batch."""

    counted: Any
    ranked: Any

    def __call__(self, ranking: bool) -> Any:
        return self.ranked if ranking else self.counted


def with_added_fields(cls: _Class) -> _Class:
    """A frozen dataclass with slots is pickled as a list of values: fill it up with defaults.

    Its links to its words and to its paths are no fields, and go by name beside that list.
    """
    own = fields(cls)

    def state_of(self: Any) -> object:
        values = [getattr(self, field.name) for field in own]
        links = {"_wording": self._wording} if hasattr(self, "_wording") else {}
        if hasattr(self, "_choices"):
            links["_choices"] = KeptChoices(self._choices(False), self._choices(True))
        return (values, links) if links else values

    def restore(self: Any, state: Sequence[Any]) -> None:
        if isinstance(state, tuple):
            state, links = state
            for name, link in links.items():
                object.__setattr__(self, name, link)
        for place, field in enumerate(own):
            value = state[place] if place < len(state) else field.default
            object.__setattr__(self, field.name, value)
        if hasattr(self, "__post_init__"):
            self.__post_init__()

    cls.__getstate__ = state_of  # type: ignore[assignment, method-assign]
    cls.__setstate__ = restore  # type: ignore[attr-defined]
    return cls
