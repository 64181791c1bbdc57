import os
import signal
import subprocess
import sys
import time
import warnings
from multiprocessing.connection import Connection

import pytest

from troncon import TronconError, TronconWarning
from troncon.errors import warn
from troncon.jobs import processes


def in_script(tmp_path, source):
    (tmp_path / "script.py").write_text(source, "utf-8")
    command = [sys.executable, "script.py"]
    return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)


class Doubling:
    def run(self, task):
        if task == "bad":
            raise TronconError("a bad task")
        if task == "odd":
            warn("an odd task")
        if task == "die":
            os.kill(os.getpid(), signal.SIGKILL)
        if task == "die sending":
            Connection._send = _half_sent
        if task == "sleep":
            time.sleep(600)
        return task * 2


def _half_sent(pipe, data):
    os.write(pipe.fileno(), bytes(data)[: len(data) // 2])
    os.kill(os.getpid(), signal.SIGKILL)


def test_results_come_in_order_and_one_map_may_feed_another():
    with processes.Pool(Doubling(), 2) as pool:
        assert list(pool.map(pool.map(range(50)))) == [4 * n for n in range(50)]


def test_errors_and_warnings_come_back_in_their_place():
    results = processes.run(Doubling(), ["a", "odd", "bad"], 2)
    with warnings.catch_warnings(action="error"):
        assert next(results) == "aa"
    with pytest.warns(TronconWarning, match="an odd task"):
        assert next(results) == "oddodd"
    with pytest.raises(TronconError, match="a bad task"):
        next(results)


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
@pytest.mark.parametrize("death", ["die", "die sending"])
def test_a_dead_worker_ends_the_run_without_waiting_for_the_others(death):
    with pytest.raises(TronconError, match="a worker process was killed"):
        list(processes.run(Doubling(), ["a", death, "sleep"], 2))


@pytest.mark.parametrize("method", ["spawn", "forkserver"][: 1 + (sys.platform != "win32")])
def test_a_script_needs_no_main_guard(tmp_path, method):
    script = f"""
import multiprocessing, troncon
multiprocessing.set_start_method({method!r})
print("once", flush=True)
troncon.chunk_files(text="Le chat dort.", jobs=2)
"""
    done = in_script(tmp_path, script)
    assert (done.stdout, done.stderr) == ("once\n<GN>Le chat</GN> <NV>dort</NV>.\n", "")
