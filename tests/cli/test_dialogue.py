"""With --lines, another program can write a line and wait for its result."""

import gzip
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from troncon.files.reading import BLOCK_BYTES, read_bytes

CHUNK = [sys.executable, "-m", "troncon", "chunk", "--lines"]
STREAM = """
import troncon
for sentence in troncon.Chunker().stream("-", lines=True):
    print(*(f"<{one.label}>{one.text}</{one.label}>" for one in sentence.chunks), flush=True)
"""
TURNS = [
    ("Il dort\n", ["<NV>Il dort</NV>"]),
    ("\nle chat\r\nla forêt\nde l", ["<GN>le chat</GN>", "<GN>la forêt</GN>"]),
    ("a mer\n", ["<GP>de la mer</GP>"]),
]

needs_posix = pytest.mark.skipif(os.name != "posix", reason="opens a pipe by its path")


@pytest.mark.parametrize(
    "command", [CHUNK, [*CHUNK, "--jobs", "2"], [sys.executable, "-X", "utf8", "-c", STREAM]]
)
def test_each_line_is_answered_before_the_next_is_written(command):
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process,
        ThreadPoolExecutor(1) as reader,
    ):
        try:
            for said, answers in TURNS:
                process.stdin.write(said.encode())
                process.stdin.flush()
                for answer in answers:
                    heard = reader.submit(process.stdout.readline).result(timeout=120)
                    assert heard.decode().rstrip() == answer
            assert process.communicate(timeout=120)[0] == b""
            assert process.returncode == 0
        finally:
            process.kill()


def through_pipe(data):
    def write(descriptor):
        with os.fdopen(descriptor, "wb") as pipe:
            pipe.write(data)

    ours, theirs = os.pipe()
    with ThreadPoolExecutor(1) as writer, os.fdopen(ours, "rb"):
        writer.submit(write, theirs)
        return list(read_bytes(f"/dev/fd/{ours}", with_pauses=True))


@needs_posix
@pytest.mark.parametrize("data", [b"", b"a", b"Il dort.\n" * BLOCK_BYTES], ids=len)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_pipe_loses_nothing_and_never_opens_with_a_pause(data, pack):
    blocks = through_pipe(pack(data))
    assert b"".join(blocks) == data
    assert blocks[:1] != [b""]


def test_csv_of_plain_text_does_not_wait_for_the_end():
    command = [*CHUNK, "--format", "csv", "--mode", "optimal"]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process,
        ThreadPoolExecutor(1) as reader,
    ):
        try:
            process.stdin.write(b"Il dort\n")
            process.stdin.flush()
            header, row = (reader.submit(process.stdout.readline).result(120) for _ in range(2))
        finally:
            process.kill()
    assert header.endswith(b";head;confidence\r\n")
    assert row.endswith(b';NV;"Il dort";"dort";\r\n')
