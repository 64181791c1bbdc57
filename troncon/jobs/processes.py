"""A job on several cores of this machine.

The standard pools share one pipe among their workers, and wait for ever on half a result if its
sender dies. Here each worker has its own, which ends when the worker does.
"""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from types import ModuleType
from typing import Any, Generic, NamedTuple, Protocol, Self, TypeVar

from troncon.errors import TronconError
from troncon.jobs.job import in_order

_Task = TypeVar("_Task", contravariant=True)
_Result = TypeVar("_Result", covariant=True)
_T = TypeVar("_T")
_R = TypeVar("_R")

_KILLED = "a worker process was killed, perhaps for lack of memory: try fewer --jobs"
_STARTING = threading.Lock()


class Work(Protocol[_Task, _Result]):
    """What workers do. It, its tasks and its results can be pickled."""

    def run(self, task: _Task, /) -> _Result: ...


class _Outcome(NamedTuple):
    result: Any
    error: Exception | None
    warnings: list[Warning]


def run(work: Work[_T, _R], tasks: Iterable[_T], workers: int) -> Iterator[_R]:
    """The result of each task, in order. One worker is this process."""
    if workers == 1:
        yield from map(work.run, tasks)
        return
    with Pool(work, workers) as pool:
        yield from pool.map(tasks)


class Pool(Generic[_T, _R]):
    """Worker processes, each served by a thread here that sends a task and awaits its result."""

    def __init__(self, work: Work[_T, _R], workers: int) -> None:
        self._work, self._size = work, workers
        self._processes: list[Any] = []
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._threads = ThreadPoolExecutor(workers)

    def __enter__(self) -> Self:
        try:
            self._start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            process.kill()  # it holds nothing that needs putting away
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()
        while not self._idle.empty():
            self._idle.get().close()

    def map(self, tasks: Iterable[_T]) -> Iterator[_R]:
        """Lazy, and in order. Several maps may go on at once, one feeding another."""

        def submit(task: _T) -> Future[_Outcome]:
            return self._threads.submit(self._exchange, task)

        return in_order(tasks, submit, self._result, 3 * self._size)

    def _start(self) -> None:
        context = _context()
        is_forked = context.get_start_method() == "fork"
        pipes = []
        for _ in range(self._size):
            ours, theirs = context.Pipe()
            self._idle.put(ours)
            pipes.append(ours)
            # A process that is sent much at its start, and dies first, leaves its parent waiting.
            inherited = [self._work] if is_forked else []
            process = context.Process(target=_serve, args=(theirs, inherited), daemon=True)
            with theirs, _main_hidden():
                process.start()
            self._processes.append(process)
        for pipe in () if is_forked else pipes:
            with _watching():
                pipe.send([self._work])

    def _exchange(self, task: _T) -> _Outcome:
        pipe = self._idle.get()
        try:
            with _watching():
                pipe.send(task)
                outcome: _Outcome = pipe.recv()
            return outcome
        finally:
            self._idle.put(pipe)

    def _result(self, future: Future[_Outcome]) -> _R:
        outcome = future.result()
        for warning in outcome.warnings:
            warnings.warn(warning, stacklevel=1)
        if outcome.error:
            raise outcome.error
        result: _R = outcome.result
        return result


def _context() -> Any:
    """The caller's way of starting processes; but a fork would copy other threads' locks shut."""
    default = multiprocessing.get_all_start_methods()[0]
    method = multiprocessing.get_start_method(allow_none=True) or default
    is_unsafe = method == "fork" and threading.active_count() > 1
    return multiprocessing.get_context("spawn" if is_unsafe else method)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """Keep a spawned worker from running the caller's script, which it has no use for.

    That script then needs no `if __name__ == "__main__"`.
    """
    with _STARTING:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


@contextmanager
def _watching() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise TronconError(_KILLED) from None


def _serve(pipe: Connection, inherited: list[Work[Any, Any]]) -> None:
    _leave_signals_to_parent()
    with suppress(EOFError, OSError, MemoryError):  # the parent says what became of us
        threading.Thread(target=_end_with_parent, daemon=True).start()
        (work,) = inherited or pipe.recv()
        while True:
            pipe.send(_attempt(work, pipe.recv()))


def _attempt(work: Work[Any, Any], task: object) -> _Outcome:
    result = error = None
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = work.run(task)
        except Exception as raised:
            error = raised
    return _Outcome(result, error, [w.message for w in caught if isinstance(w.message, Warning)])


def _leave_signals_to_parent() -> None:
    if hasattr(os, "setpgrp"):
        os.setpgrp()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in "SIGTERM", "SIGHUP":
        if number := getattr(signal, name, None):
            signal.signal(number, signal.SIG_DFL)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
