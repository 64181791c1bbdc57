"""A real scheduler and two worker processes, on the loopback address."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest

import troncon
from tests.readers.support import FIXTURES
from troncon.api.chunking import pipeline_of
from troncon.documents.document import Sentence
from troncon.jobs.job import Job, Task

distributed = pytest.importorskip("distributed", reason="needs the dask extra")
from troncon.jobs import cluster  # noqa: E402

LOOPBACK = "127.0.0.1"


def free_address():
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return f"tcp://{LOOPBACK}:{probe.getsockname()[1]}"


@contextmanager
def dask(folder, *arguments):
    quiet = ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
    command = [sys.executable, "-m", "dask", *arguments, *quiet]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    """Its address, and its workers. They run elsewhere, so no relative path reaches them."""
    folder, address = tmp_path_factory.mktemp("cluster"), free_address()
    worker = ["worker", address, "--host", LOOPBACK, "--nthreads", "2", "--no-nanny"]
    with (
        dask(folder, "scheduler", "--host", address),
        dask(folder, *worker) as first,
        dask(folder, *worker) as second,
    ):
        with distributed.Client(address, timeout=90, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
        yield address, [first, second]


def test_the_cluster_gets_the_lexicon_and_gives_the_same_output(
    run, scheduler, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("troncon.documents.batch.BATCH_CHARACTERS", 300)
    (tmp_path / "mine").write_text("ADV: à donf", "utf-8")
    text = "".join(f"Le car {number} roule à donf. " for number in range(100))
    command = ["chunk", "--text", text, "--lexicon", "mine", "-f", "jsonl", "--min-probability", 0]
    output = run(*command, "--scheduler", scheduler[0]).stdout
    assert output == run(*command).stdout
    assert output.count('"label": "GR", "text": "à donf"') == 100


def test_the_cluster_keeps_the_places_and_notes_of_documents(run, scheduler):
    files = [FIXTURES / name for name in ("pandoc.html", "pandoc.docx", "reviews.csv")]
    command = ["chunk", *files, "--column", "avis", "-f", "csv"]
    output = run(*command, "--scheduler", scheduler[0]).stdout
    assert output == run(*command).stdout
    assert ";source_start;source_end;id;paragraph;part;row;" in output


def test_killing_a_worker_loses_and_repeats_no_sentence(scheduler):
    address, workers = scheduler
    job = Job(pipeline_of(None), "brackets", "optimal")
    tasks = [Task([Sentence(f"Le car {number} part.")] * 200, 0) for number in range(80)]
    taken, results = [], []

    def watched():
        for task in tasks:
            taken.append(task)
            yield task

    for result in cluster.run(job, watched(), address):
        results.append(result)
        assert len(taken) - len(results) < 12
        if len(results) == 10:
            os.kill(workers[0].pid, signal.SIGKILL)
    assert workers[0].wait() == -signal.SIGKILL
    assert results == [job.run(task) for task in tasks]


def test_a_cluster_without_workers_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 90)
    monkeypatch.setattr(cluster, "IDLE_SECONDS", 0)
    address = free_address()
    with (
        dask(tmp_path, "scheduler", "--host", address),
        pytest.raises(troncon.TronconError, match="no worker"),
    ):
        list(cluster.run(Job(pipeline_of(None), "brackets"), [], address))


def test_an_unreachable_scheduler_gets_one_message(run, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    result = run("chunk", "--text", "Il dort.", "--scheduler", address := free_address())
    assert result.exit_code == 1
    assert result.stderr.startswith(f"Error: {address}: no Dask scheduler answers")
