"""A job on an existing Dask cluster. This module needs the `dask` extra."""

import pickle
import threading
import time
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from importlib.metadata import version
from typing import Any

from distributed import Client, KilledWorker, WorkerPlugin, get_worker

from troncon.errors import TronconError, error_at
from troncon.jobs.job import Job, Result, Task, in_order

CONNECT_SECONDS = 5
#: How long the cluster may go without a worker, at the start or later.
IDLE_SECONDS = 30

_LOST = (OSError, CancelledError, KilledWorker)


class _Resident(WorkerPlugin):  # type: ignore[misc]
    """The job, which the scheduler gives once to each worker, those that join later included."""

    def __init__(self, job: Job) -> None:
        self.version = version("troncon")
        self._pickled = pickle.dumps(job)

    def setup(self, worker: Any) -> None:
        self._of_thread = threading.local()  # threads that share a pipeline take turns

    def job(self) -> Job:
        if not hasattr(self._of_thread, "job"):
            if version("troncon") != self.version:
                problem = f"a worker has Tronçon {version('troncon')}, not {self.version}"
                raise TronconError(f"{problem}: install one version everywhere")
            self._of_thread.job = pickle.loads(self._pickled)
        job: Job = self._of_thread.job
        return job


def run(job: Job, tasks: Iterable[Task], address: str) -> Iterator[Result]:
    name = f"troncon-{uuid.uuid4().hex}"
    with _connect(address) as client:

        def submit(task: Task) -> Any:
            # As bytes, so that Dask neither searches the sentences nor needs a worker to keep them.
            return client.submit(_run, name, pickle.dumps(task), pure=False)

        try:
            threads = _threads(client, address)
            client.register_plugin(_Resident(job), name=name)
            yield from in_order(tasks, submit, lambda f: _result(f, client, address), 3 * threads)
        except ImportError as error:
            problem = f"the cluster cannot import {error.name}"
            raise error_at(address, None, f"{problem}: install Tronçon on every node") from None
        except _LOST as error:
            problem = f"the cluster failed ({type(error).__name__})"
            raise error_at(address, None, f"{problem}: see its logs, and run again") from None
        finally:
            if client.status == "running":
                with suppress(*_LOST, ValueError):
                    client.unregister_worker_plugin(name)


def _connect(address: str) -> Any:
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        remedy = "start one with `dask scheduler`, and give its address as tcp://HOST:PORT"
        raise error_at(address, None, f"no Dask scheduler answers: {remedy}") from None


def _threads(client: Any, address: str) -> int:
    """How many tasks the cluster can run at once, as soon as that is any."""
    deadline = time.monotonic() + IDLE_SECONDS
    while not (threads := sum(client.nthreads().values())):
        if time.monotonic() > deadline:
            problem = f"the cluster has had no worker for {IDLE_SECONDS} s"
            raise error_at(address, None, f"{problem}: start one with `dask worker {address}`")
        time.sleep(0.2)
    return int(threads)


def _result(future: Any, client: Any, address: str) -> Result:
    """Dask runs a lost worker's tasks again elsewhere, so only an empty cluster stops us."""
    while True:
        try:
            result: Result = future.result(timeout=2)
        except TimeoutError:
            _threads(client, address)
        else:
            return result


def _run(name: str, task: bytes) -> Result:
    resident: _Resident = get_worker().plugins[name]
    return resident.job().run(pickle.loads(task))
