"""Tasks of several kinds for one pool: each is a function of what the workers share."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import Any, Generic, NamedTuple, Self, TypeVar

from troncon.jobs.processes import Pool

_Shared = TypeVar("_Shared")


class _Work(NamedTuple):
    shared: object

    def run(self, task: Callable[[Any], Any]) -> Any:
        return task(self.shared)


class Calls(Generic[_Shared]):
    """Runs tasks here until `start`, so that what is shared can depend on the first results."""

    def __init__(self, shared: _Shared) -> None:
        self._shared = shared
        self._stack = ExitStack()
        self._pool: Pool[Any, Any] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def start(self, workers: int) -> None:
        self._pool = self._stack.enter_context(Pool(_Work(self._shared), workers))

    def map(self, tasks: Iterable[Any]) -> Iterator[Any]:
        """Lazy, and in order. Several maps may go on at once."""
        tasks = iter(tasks)
        for task in tasks:
            if self._pool:
                yield from self._pool.map(chain([task], tasks))
            else:
                yield task(self._shared)
