"""A job on several cores of this machine."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from troncon.errors import TronconError
from troncon.jobs.job import Job, Result, Task, in_order

_job: Job  # in a worker


def run(job: Job, tasks: Iterable[Task], workers: int) -> Iterator[Result]:
    pool = ProcessPoolExecutor(workers, initializer=_start, initargs=(job,))
    try:
        yield from in_order(tasks, lambda task: pool.submit(_run, task), Future.result, 3 * workers)
    except BrokenProcessPool:
        message = "a worker process was killed, perhaps for lack of memory: try fewer --jobs"
        raise TronconError(message) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(job: Job) -> None:
    global _job
    _job = job
    # Signals are for the parent to answer: the pool would wait for ever on half a result.
    if hasattr(os, "setpgrp"):
        os.setpgrp()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(task: Task) -> Result:
    return _job.run(task)
