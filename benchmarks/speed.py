"""Whole processes against spaCy's small French pipeline, on novels: speed, memory, two cores.

python -m benchmarks.speed [SECTION…] [--rounds N] [--words N]
"""

import argparse
import compileall
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from random import Random
from statistics import mean
from tempfile import TemporaryDirectory
from typing import NamedTuple

import troncon
from benchmarks.common import (
    EASY,
    NOVELS,
    ONE_THREAD,
    TRONCON,
    Usage,
    measure,
    novels_text,
    print_table,
    scratch,
)
from troncon.lexicon import dela
from troncon.readers.inputs import sentences_of_files

SHORT_CALLS = 2000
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
STREAM = """
import sys, troncon
for sentence in troncon.Chunker().stream(sys.argv[1]):
    for chunk in sentence.chunks:
        chunk.label, chunk.text
"""
#: Each job's command, less its file; and the least that it should reach, in times spaCy's speed.
JOBS: dict[str, tuple[Sequence[object], int | str]] = {
    "`--mode optimal`": ([*CHUNK, "--mode", "optimal"], 90),
    "`--mode best`": (CHUNK, 55),
    **{
        f"`best` as `{format}`": ([*CHUNK, "--format", format], 35)
        for format in ("jsonl", "conllu", "bio", "csv")
    },
    "`Chunker.stream`, reading every chunk": ([sys.executable, "-c", STREAM], 35),
    "A bare `regex` pass": ([sys.executable, "-c", BARE_REGEX], ""),
}


class Effort(NamedTuple):
    words: int
    #: How many times each command runs.
    rounds: int


def in_turns(commands: Sequence[Sequence[object]], rounds: int) -> list[list[Usage]]:
    """The runs of each command. They take turns, so that a busy spell slows them all."""
    turns = [[measure(command) for command in commands] for _ in range(rounds)]
    return [list(runs) for runs in zip(*turns, strict=True)]


def cpu_seconds(runs: Sequence[Usage]) -> float:
    return mean(run.cpu_seconds for run in runs)


def wall_seconds(runs: Sequence[Usage]) -> float:
    return mean(run.wall_seconds for run in runs)


def beside_spacy(
    path: Path, commands: Sequence[Sequence[object]], seconds: float, rounds: int | None = None
) -> tuple[float, list[list[Usage]]]:
    """spaCy's CPU seconds, and the runs of each command. spaCy is paused now and then for them.

    If `rounds` is given, there are just that many, however long spaCy takes.
    """
    turns: list[list[Usage]] = []

    def take_turn() -> None:
        turns.append([measure([*command, path]) for command in commands])

    spacy = subprocess.Popen([sys.executable, "-c", SPACY, path], env=os.environ | ONE_THREAD)
    try:
        while True:
            time.sleep(1 if len(turns) == rounds else seconds)
            ended, status, usage = os.wait4(spacy.pid, os.WNOHANG)
            if ended:
                break
            if len(turns) != rounds:
                os.kill(spacy.pid, signal.SIGSTOP)
                take_turn()
                os.kill(spacy.pid, signal.SIGCONT)
    finally:
        spacy.kill()
    if status:
        sys.exit("spaCy failed: install the extra dev")
    while len(turns) < (rounds or 1):
        take_turn()
    return usage.ru_utime + usage.ru_stime, [list(runs) for runs in zip(*turns, strict=True)]


def headline(effort: Effort) -> None:
    _against_spacy(JOBS, effort)


def small_corpus(effort: Effort) -> None:
    """A tenth of the text, where start-up and new words weigh most."""
    _against_spacy({"`--mode best`": (CHUNK, 30)}, effort._replace(words=effort.words // 10))


def crf(effort: Effort) -> None:
    model = scratch("speed.crf")
    measure([*TRONCON, "train", EASY / "train", "--kind", "crf", "--output", model])
    jobs = {"The CRF": ([*CHUNK, "--model", model], "")}
    _against_spacy(dict(jobs), effort._replace(words=effort.words // 10))


def _against_spacy(jobs: dict[str, tuple[Sequence[object], int | str]], effort: Effort) -> None:
    path, words = novels_text(effort.words)
    commands = [command for command, _ in jobs.values()]
    # spaCy reads under 10,000 words a second, so that the rounds are spread over its run.
    peer, runs = beside_spacy(path, commands, words / 10_000 / effort.rounds, effort.rounds)
    rows = [["spaCy `fr_core_news_sm`", f"{words / peer:,.0f}", 1.0, "", "", ""]]
    for (name, (_, floor)), own in zip(jobs.items(), runs, strict=True):
        ratios, cost = [peer / run.cpu_seconds for run in own], cpu_seconds(own)
        spread, peak = f"{min(ratios):.0f} to {max(ratios):.0f}", _peak(own)
        rows.append([name, f"{words / cost:,.0f}", peer / cost, spread, floor, peak])
    columns = "Words per CPU second", "Times spaCy", "Range", "Floor", "Peak MB"
    print_table([f"{words:,} words", *columns], rows)


def _peak(runs: Sequence[Usage]) -> int:
    return round(max(run.peak_megabytes for run in runs))


def short_calls(effort: Effort) -> None:
    """One sentence at a time. Both are warmed on other sentences, and none comes twice."""
    import spacy

    nlp = spacy.load("fr_core_news_sm", exclude=["ner", "lemmatizer"])
    texts = [one.text for one in sentences_of_files(novels_text(100_000)[0])][: 2 * SHORT_CALLS]
    seconds = [0.0, 0.0]
    for first in range(0, len(texts), 100):
        for number, call in enumerate((nlp, troncon.chunk)):
            started = time.process_time()
            for text in texts[first : first + 100]:
                call(text)
            seconds[number] += (time.process_time() - started) * (first >= SHORT_CALLS)
    peer, own = (1000 * total / SHORT_CALLS for total in seconds)
    print(f"A sentence at a time: {own:.2f} ms against {peer:.2f}, or {peer / own:.1f} times spaCy")
    (from_shell,) = in_turns([[*CHUNK, "--text", "La petite brise la glace."]], effort.rounds)
    print(f"One sentence from the shell: {cpu_seconds(from_shell):.2f} s\n")


def two_cores(effort: Effort) -> None:
    """Two runs that share nothing, each on half as many words, show what the machine allows."""
    (path, words), (half, _) = novels_text(effort.words), novels_text(effort.words // 2)
    rows = []
    for mode in "optimal", "best":
        command = [*CHUNK, "--mode", mode]
        ways = [[*command, path], [*command, "--jobs", 2, path], [*TWICE_AT_ONCE, *command, half]]
        one, *others = map(wall_seconds, in_turns(ways, effort.rounds))
        rows.append([f"`{mode}`", *(f"{one / seconds:.2f}" for seconds in others)])
    print_table([f"{words:,} words", "`--jobs 2`", "Two halves apart"], rows)


def memory(effort: Effort) -> None:
    """On some novels, on all, and where one word in sixteen is drawn from DELA to fill caches."""
    some, count = novels_text(effort.words)
    forms, chance = [form for form, _, _ in dela.read(dela.locate())], Random(0)
    words = some.read_text("utf-8").split(" ")
    with (varied := scratch("varied.txt")).open("w", encoding="utf-8") as file:
        for _ in range(5):
            drawn = (chance.choice(forms) if chance.random() < 1 / 16 else word for word in words)
            file.write(" ".join(drawn))
    texts = {
        f"{count:,} words": some,
        "All the novels": NOVELS / "text",
        f"{5 * count:,} words, ever new ones": varied,
    }
    rows = ([name, _peak([measure([*CHUNK, path])])] for name, path in texts.items())
    print_table(["Text", "Peak MB"], rows)


def first_run(effort: Effort) -> None:
    """The first run compiles the dictionary, and the first long one the primer."""
    turns, (long, _) = [], novels_text(150_000)
    for _ in range(effort.rounds):
        with TemporaryDirectory() as empty:
            command = ["env", f"TRONCON_CACHE={empty}", *CHUNK]
            turns.append([measure([*command, "--text", "Il dort."]), measure([*command, long])])
    names = "One sentence from an empty cache", "Then 150,000 words"
    for name, runs in zip(names, zip(*turns, strict=True), strict=True):
        print(f"{name}: {cpu_seconds(runs):.1f} s, {_peak(runs)} MB\n")


def hostile_texts(effort: Effort) -> None:
    ordinary, _ = novels_text(100_000)
    spoken = "".join(c if c.isalnum() or c in "'-" else " " for c in ordinary.read_text().lower())
    texts = {
        "100,000 words with no punctuation": " ".join(spoken.split()[:100_000]),
        "*de la*, 20,000 times": "de la " * 20_000,
        "*grand*, 20,000 times": "grand " * 20_000,
    }
    rows = []
    for name, text in texts.items():
        (path := scratch("hostile.txt")).write_text(text, "utf-8")
        peer, _ = novels_text(len(text.split()))
        ratios = (_cost_ratio(path, peer, mode, effort.rounds) for mode in ("optimal", "best"))
        rows.append([name, *ratios])
    print_table(["Cost per word, against ordinary text", "`optimal`", "`best`"], rows)


def _cost_ratio(path: Path, peer: Path, mode: str, rounds: int) -> float:
    hostile, ordinary = in_turns([[*CHUNK, "--mode", mode, text] for text in (path, peer)], rounds)
    return cpu_seconds(hostile) / cpu_seconds(ordinary)


SECTIONS = {
    "headline": headline,
    "small": small_corpus,
    "calls": short_calls,
    "cores": two_cores,
    "memory": memory,
    "first": first_run,
    "hostile": hostile_texts,
    "crf": crf,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", help=f"among {', '.join(SECTIONS)}; all by default")
    parser.add_argument("--rounds", type=int, default=3, help="how many times each command runs")
    parser.add_argument("--words", type=int, default=1_500_000, help="the size of the text")
    given = parser.parse_args()
    if not set(given.sections) <= set(SECTIONS) or min(given.rounds, given.words) < 1:
        parser.error(f"give positive numbers, and sections among {', '.join(SECTIONS)}")
    # Bytecode and the cache are compiled once, as after any installation.
    compileall.compile_dir(Path(troncon.__file__).parent, quiet=1)
    measure([*CHUNK, novels_text(150_000)[0]])
    for name in given.sections or SECTIONS:
        SECTIONS[name](Effort(given.words, given.rounds))


if __name__ == "__main__":
    main()
