import json
import os
import resource
import signal
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import troncon
from troncon.formats import FORMATS

TRONCON = [sys.executable, "-m", "troncon"]
TEXT = "Le maraîcher sème enfin des œillets.\nIl la porte à la fin."


@pytest.fixture
def corpus(tmp_path):
    path = tmp_path / "corpus.txt"
    path.write_text("".join(f"Le chat {i} du meunier dort. {TEXT}\n" for i in range(60)), "utf-8")
    return path


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr("troncon.documents.batch.BATCH_CHARACTERS", 500)


def test_text_files_and_standard_input_give_the_same(run, tmp_path):
    (tmp_path / "a.txt").write_text("Il dort.")
    results = [run("chunk", "--text", "Il dort."), run("chunk", input="Il dort.")]
    results += [run("chunk", tmp_path / "a.txt"), run("chunk", tmp_path)]
    assert {result.stdout for result in results} == {"<NV>Il dort</NV>.\n"}


@pytest.mark.parametrize("format", FORMATS)
def test_empty_input_gives_empty_output(run, format):
    for result in run("chunk", "-f", format, input=" \n"), run("chunk", "-f", format, "--text", ""):
        assert (result.exit_code, result.output) == (0, "")


def test_paths_come_likeliest_first_with_their_number(run):
    result = run(
        "chunk", "--text", "Il rêve des prunes.", "-m", "optimal", "--paths", 5, "-f", "jsonl"
    )
    paths = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(path["path"], path["path_count"]) for path in paths] == [(1, 2), (2, 2)]
    assert paths[0]["probability"] > paths[1]["probability"]


@pytest.mark.parametrize(
    "typed",
    [
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("fi", "ﬁ"),
        TEXT.replace("maraî", "ma\u00adraî\u00ad\n"),
        TEXT.replace(" des", "\u200b \u200bd\u200des").replace(".", ".\u200b"),
        TEXT.replace(" la", " \ufeff la"),
        unicodedata.normalize("NFD", TEXT),
    ],
)
def test_text_from_other_software_gives_the_chunks_of_the_clean_text(typed):
    def shape(text):
        return [[(c.label, c.rule, c.confidence) for c in s.chunks] for s in troncon.chunk(text)]

    assert shape(typed) == shape(TEXT)


def test_an_overlong_token_stays_in_the_text_outside_every_chunk(run):
    blob = "a-" * 100_000
    assert run("chunk", input=f"Il dort {blob}").stdout == f"<NV>Il dort</NV> {blob}\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.txt"], "absent.txt: no such file"),
        (["--text", "a", "--grammar", "absent"], "absent: no such file"),
        (["--text", "a", "--lexicon", "absent"], "absent: no such file"),
        (["--text", "a", "--model", "absent"], "absent: no such file"),
        (["--text", "a", "--output", "absent/out"], "absent/out: cannot write"),
        (["--text", "a", "absent"], "not both"),
        ([""], "name a file"),
        (["--encoding", "klingon"], "unknown encoding"),
        (["--text", "des prunes", "-m", "optimal", "-f", "bio"], "jsonl"),
    ],
)
def test_bad_input_gets_one_message(run, arguments, message):
    result = run("chunk", *arguments, input="a")
    assert result.exit_code != 0
    assert message in result.stderr
    assert result.stdout == ""


def test_an_input_is_never_the_output(run, corpus):
    text = corpus.read_bytes()
    assert "is also an input" in run("chunk", corpus.parent, "--output", corpus).stderr
    assert corpus.read_bytes() == text


@pytest.mark.skipif(not Path("/dev/stdout").exists(), reason="needs /dev/stdout")
def test_a_stream_given_as_output_is_added_to(tmp_path):
    (tmp_path / "log").write_text("first\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([*TRONCON, "chunk", "--text", "Il dort", "-o", "/dev/stdout"], stdout=log)
    assert (tmp_path / "log").read_text() == "first\n<NV>Il dort</NV>\n"


def test_a_failed_run_leaves_the_earlier_output(run, corpus, tmp_path, small_batches):
    (tmp_path / "out").write_text("earlier")
    assert run("chunk", corpus, "absent.txt", "-o", tmp_path / "out").exit_code == 1
    assert (tmp_path / "out").read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"out", "corpus.txt"}


@pytest.mark.parametrize(
    "options", [["-f", "jsonl"], ["-f", "easy"], ["-f", "conllu", "--paths", 2], ["-m", "optimal"]]
)
def test_jobs_change_nothing(run, corpus, small_batches, options):
    alone = run("chunk", corpus, *options).stdout
    assert len(alone) > corpus.stat().st_size
    assert run("chunk", corpus, *options, "--jobs", 2).stdout == alone


def test_the_function_does_what_the_command_does(run, corpus, tmp_path):
    troncon.chunk_files(corpus, tmp_path / "out", format="jsonl", lines=True)
    expected = run("chunk", corpus, "-f", "jsonl", "--lines").stdout
    assert (tmp_path / "out").read_text("utf-8") == expected
    assert list(troncon.Chunker().stream(corpus, lines=True)) == list(
        troncon.read(tmp_path / "out")
    )


@pytest.mark.parametrize(
    ("stop", "jobs"), [(signal.SIGINT, "1"), (signal.SIGINT, "2"), (signal.SIGTERM, "2")]
)
def test_an_interrupted_run_leaves_no_trace(tmp_path, stop, jobs):
    command = [*TRONCON, "chunk", "--jobs", jobs, "--output", tmp_path / "out"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        command, **pipes, start_new_session=True, preexec_fn=_hear_ctrl_c
    ) as process:
        for _ in range(200):  # each write waits for the command to read it
            process.stdin.write(b"Le chat du meunier dort. " * 10_000)
            process.stdin.flush()
            if any(draft.stat().st_size for draft in tmp_path.iterdir()):
                break
        else:
            pytest.fail("nothing was written")
        os.killpg(process.pid, stop)
        process.stdin.close()  # as in a shell, where the signal also stops what feeds the pipe
        try:
            assert (process.wait(60), process.stderr.read()) == (130, b"")
        finally:
            process.kill()
    assert not list(tmp_path.iterdir())


def _hear_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a shell has background jobs ignore it


def test_a_closed_pipe_is_no_error_to_show(corpus):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*TRONCON, "chunk", corpus], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_full_disk_gets_one_message_and_keeps_the_earlier_output(corpus, tmp_path):
    troncon.chunk("Il dort.")  # the lexicon is cached before files are capped
    (tmp_path / "out").write_text("earlier")
    result = subprocess.run(
        [*TRONCON, "chunk", corpus, "--output", tmp_path / "out"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "out: cannot write" in result.stderr
    assert [path.read_text() for path in tmp_path.glob("*out*")] == ["earlier"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output_gets_one_message(corpus):
    with Path("/dev/full").open("wb") as full:
        result = subprocess.run([*TRONCON, "chunk", corpus], stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr.count(b"\n")) == (1, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's caps on memory")
@pytest.mark.parametrize(
    ("grammar", "text", "message"),
    [
        ("[X] a = " + "(<N> " * 20_000 + ")" * 20_000, "a", "levels deep"),
        ("[X] a = ((<N>?{100}){100}){100} <N>".replace("<N>?", "(<N>?)"), "a", "grows past"),
        ("[X] a = <*>+", "mot " * 20_000, "over 100 tokens"),
        ("[X] a = <*>{1,99}", "de la " * 100_000, "matches"),
        ('[X] a = <*>{0,60} "0" <*>{20}', " ".join(f"{7**9000:b}"), "states"),
        ("[X] a = <N>", "mot " * 300_000, "a sentence of over"),
    ],
    ids=["nesting", "nodes", "chunk", "matches", "states", "sentence"],
)
def test_each_limit_is_refused_under_caps_on_memory_and_time(tmp_path, grammar, text, message):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    troncon.chunk("Il dort.")
    (tmp_path / "my.grammar").write_text(grammar)
    command = [*TRONCON, "chunk", "--mode", "all", "--grammar", tmp_path / "my.grammar"]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    result = subprocess.run(
        command, input=text, capture_output=True, text=True, preexec_fn=cap, env=environment
    )
    assert (result.returncode, result.stdout) == (1, "")
    assert message in result.stderr
    assert "Traceback" not in result.stderr


def test_help_and_version(run):
    assert run("--version").stdout == f"troncon {troncon.__version__}\n"
    for command in ("chunk", "evaluate", "convert", "combine", "calibrate", "train", "explore"):
        assert f"troncon {command} " in run(command, "--help").stdout
