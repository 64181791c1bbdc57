"""What goes wrong around a command, not in its input, also ends in one line and a status."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a shell, limits and signals")
TRONCON = [sys.executable, "-m", "troncon"]


def in_shell(script, *arguments, **environment):
    command = ["sh", "-c", script, "sh", *TRONCON, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


@pytest.mark.parametrize("kilobytes", [60_000, 170_000, 230_000])
def test_running_out_of_memory(tmp_path, kilobytes):
    (tmp_path / "long.txt").write_text("la petite brise " * 60_000)
    arguments = "chunk", tmp_path / "long.txt", "-o", tmp_path / "out"
    done = in_shell(f'ulimit -v {kilobytes}; "$@"', *arguments)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert "memory" in done.stderr.lower()
    assert [path.name for path in tmp_path.iterdir()] == ["long.txt"]


@pytest.mark.parametrize("command", ["chunk", "explain", "explore"])
def test_a_closed_standard_output(command):
    done = in_shell('"$@" >&-', command, "--text", "Il dort.")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "standard output: it is closed" in done.stderr


def test_a_file_is_written_whole_with_every_stream_closed(tmp_path):
    done = in_shell('"$@" <&- >&- 2>&-', "chunk", "--text", "Il dort.", "-o", tmp_path / "a.jsonl")
    assert (done.returncode, (tmp_path / "a.jsonl").read_text()) == (0, "<NV>Il dort</NV>.\n")


@pytest.mark.parametrize("module", ["click", "numpy"])
def test_ctrl_c_during_an_import(module):
    script = f"""
import os, runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, arguments):
    if event == "import" and arguments[0] == {module!r}:
        os.kill(os.getpid(), signal.SIGINT)
sys.addaudithook(interrupt)
runpy.run_module("troncon", run_name="__main__")
"""
    command = [sys.executable, "-c", script, "chunk", "--text", "Oui"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "Interrupted before any work began.\n")


def test_a_word_that_standard_output_cannot_encode(tmp_path):
    gold = tmp_path / "gold.brackets"
    gold.write_text("<GN>Le chat</GN> <NV>dort</NV> <GR>dans ŵ de la</GR>.\n", "utf-8")
    arguments = "train", gold, "--epochs", 1, "-o", tmp_path / "my.model"
    done = in_shell('"$@"', *arguments, PYTHONIOENCODING="cp1252")
    assert (done.returncode, done.stderr, "ŵ" in done.stdout) == (0, "", True)


@pytest.mark.parametrize(("handling", "status"), [(signal.SIG_DFL, 130), (signal.SIG_IGN, 0)])
def test_a_hang_up_leaves_no_draft_and_nohup_is_respected(tmp_path, handling, status):
    with subprocess.Popen(
        [*TRONCON, "chunk", "-o", tmp_path / "out"],
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, handling),
    ) as process:
        process.stdin.write(b"Il dort. " * 20_000)  # more than a pipe holds, so it is being read
        process.stdin.flush()
        process.send_signal(signal.SIGHUP)
        process.stdin.close()
        assert process.wait(60) == status
    assert [path.name for path in tmp_path.iterdir()] == ["out"] * (status == 0)
