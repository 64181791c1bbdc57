"""Whole processes against spaCy's small French pipeline: speed, memory, two cores, hostile text.

python -m benchmarks.speed
"""

import compileall
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from random import Random
from statistics import mean
from tempfile import TemporaryDirectory

import troncon
from benchmarks.common import (
    EASY,
    ONE_THREAD,
    TRONCON,
    Usage,
    measure,
    natural_text,
    print_table,
    scratch,
)
from troncon.lexicon import dela

ROUNDS = 8
CHUNK = [*TRONCON, "chunk"]
TWICE_AT_ONCE = ["sh", "-c", '"$@" & "$@" && wait $!', "sh"]
SPACY = """
import sys, spacy
nlp = spacy.load("fr_core_news_sm", exclude=["ner", "lemmatizer"])
for doc in nlp.pipe(line.strip() for line in open(sys.argv[1], encoding="utf-8")):
    pass
"""
BARE_REGEX = r"""
import sys, regex
token = regex.compile(r"\w+'?|\S")
for line in open(sys.argv[1], encoding="utf-8"):
    token.findall(line)
"""


def in_turns(commands: Sequence[Sequence[object]]) -> list[list[Usage]]:
    """The runs of each command. They take turns, so that a busy spell slows them all."""
    rounds = [[measure(command) for command in commands] for _ in range(ROUNDS)]
    return [list(runs) for runs in zip(*rounds, strict=True)]


def cpu_seconds(runs: Sequence[Usage]) -> float:
    return mean(run.cpu_seconds for run in runs)


def wall_seconds(runs: Sequence[Usage]) -> float:
    return mean(run.wall_seconds for run in runs)


def beside_spacy(
    path: Path, commands: Sequence[Sequence[object]], seconds: float
) -> tuple[float, list[list[Usage]]]:
    """spaCy's CPU seconds, and the runs of each command. spaCy is paused now and then for them."""
    rounds = []
    spacy = subprocess.Popen([sys.executable, "-c", SPACY, path], env=os.environ | ONE_THREAD)
    try:
        while True:
            time.sleep(seconds)
            ended, status, usage = os.wait4(spacy.pid, os.WNOHANG)
            if ended:
                break
            os.kill(spacy.pid, signal.SIGSTOP)
            rounds.append([measure([*command, path]) for command in commands])
            os.kill(spacy.pid, signal.SIGCONT)
    finally:
        spacy.kill()
    if status or not rounds:
        sys.exit("spaCy failed: install the extra dev")
    return usage.ru_utime + usage.ru_stime, [list(runs) for runs in zip(*rounds, strict=True)]


def against_spacy() -> None:
    crf = scratch("speed.crf")
    measure([*TRONCON, "train", EASY / "train", "--kind", "crf", "--output", crf])
    commands = {
        "`--mode best --format jsonl`": [*CHUNK, "--format", "jsonl"],
        "`--mode best`": CHUNK,
        "`--mode optimal`": [*CHUNK, "--mode", "optimal"],
        "A bare `regex` pass": [sys.executable, "-c", BARE_REGEX],
    }
    for path, words in natural_text(1_000_000), natural_text():
        peer, runs = beside_spacy(path, list(commands.values()), seconds=words / 70_000)
        costs = {"spaCy `fr_core_news_sm`": [peer]}
        costs["The CRF"] = [measure([*CHUNK, "--model", crf, path]).cpu_seconds]
        for name, own in zip(commands, runs, strict=True):
            costs[name] = [run.cpu_seconds for run in own]
        print_table(
            [f"{words:,} words", "Words per CPU second", "Times spaCy", "Runs", "Range"],
            (_row(name, own, words, peer) for name, own in costs.items()),
        )


def _row(name: str, costs: Sequence[float], words: int, peer: float) -> list[object]:
    spread = f"{peer / max(costs):.0f} to {peer / min(costs):.0f}" if len(costs) > 1 else ""
    return [name, f"{words / mean(costs):,.0f}", peer / mean(costs), len(costs), spread]


def memory_and_cores() -> None:
    """Two runs that share nothing, each on half as many words, show what the machine allows."""
    rows = []
    for mode, size in product(("optimal", "best"), (1_000_000, 10_000_000)):
        (path, words), (half, _) = natural_text(size), natural_text(size // 2)
        command = [*CHUNK, "--mode", mode]
        one, two, apart = in_turns(
            [[*command, path], [*command, "--jobs", 2, path], [*TWICE_AT_ONCE, *command, half]]
        )
        peak = round(max(run.peak_megabytes for run in one))
        ratios = (f"{wall_seconds(one) / wall_seconds(runs):.2f}" for runs in (two, apart))
        rows.append([f"`{mode}`", f"{words:,}", peak, *ratios])
    print_table(["Mode", "Words", "Peak MB", "`--jobs 2`", "Two halves apart"], rows)


def endless_vocabulary() -> None:
    """Repeated text never fills the caches, so here one word in sixteen is drawn from DELA."""
    forms, chance = [form for form, _, _ in dela.read(dela.locate())], Random(0)
    words = natural_text(1_000_000)[0].read_text("utf-8").split(" ")
    with (path := scratch("varied.txt")).open("w", encoding="utf-8") as file:
        for _ in range(10):
            drawn = (chance.choice(forms) if chance.random() < 1 / 16 else word for word in words)
            file.write(" ".join(drawn))
    print(f"Ten million words, ever new ones: {measure([*CHUNK, path]).peak_megabytes:.0f} MB\n")


def first_run() -> None:
    with TemporaryDirectory() as empty:
        usage = measure(["env", f"TRONCON_CACHE={empty}", *CHUNK, natural_text(1_000_000)[0]])
    print(f"A million words from an empty cache: {usage.cpu_seconds:.1f} s, ", end="")
    print(f"{usage.peak_megabytes:.0f} MB\n")


def hostile_texts() -> None:
    (one_sentence,) = in_turns([[*CHUNK, "--text", "La petite brise la glace."]])
    print(f"One sentence from the shell: {wall_seconds(one_sentence):.2f} s\n")
    ordinary, _ = natural_text(100_000)
    spoken = "".join(c if c.isalnum() or c in "'-" else " " for c in ordinary.read_text().lower())
    texts = {
        "100,000 words with no punctuation": " ".join(spoken.split()[:100_000]),
        "*de la*, 20,000 times": "de la " * 20_000,
        "*grand*, 20,000 times": "grand " * 20_000,
    }
    rows = []
    for name, text in texts.items():
        (path := scratch("hostile.txt")).write_text(text, "utf-8")
        peer, _ = natural_text(len(text.split()))
        rows.append([name, *(_cost_ratio(path, peer, mode) for mode in ("optimal", "best"))])
    print_table(["Cost per word, against ordinary text", "`optimal`", "`best`"], rows)


def _cost_ratio(path: Path, peer: Path, mode: str) -> float:
    hostile, ordinary = in_turns([[*CHUNK, "--mode", mode, text] for text in (path, peer)])
    return cpu_seconds(hostile) / cpu_seconds(ordinary)


if __name__ == "__main__":
    # Bytecode and the lexicon are compiled once, as after any installation.
    compileall.compile_dir(Path(troncon.__file__).parent, quiet=1)
    measure([*CHUNK, "--text", "Il dort."])
    against_spacy()
    memory_and_cores()
    endless_vocabulary()
    first_run()
    hostile_texts()
