"""Whole processes against spaCy's small French pipeline: speed, memory, two cores, hostile text.

python -m benchmarks.speed
"""

import compileall
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import troncon
from benchmarks.common import EASY, TRONCON, Usage, measure, natural_text, print_table, scratch

REPEATS = 3
CHUNK = [*TRONCON, "chunk"]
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


def fastest(command: Sequence[object], repeats: int = REPEATS) -> Usage:
    return min(measure(command) for _ in range(repeats))


def against_spacy() -> None:
    crf = scratch("speed.crf")
    measure([*TRONCON, "train", EASY / "train", "--kind", "crf", "--output", crf])
    commands = {
        "spaCy `fr_core_news_sm`": ([sys.executable, "-c", SPACY], 1),
        "The CRF": ([*CHUNK, "--model", crf], 1),
        "`--mode best --format jsonl`": ([*CHUNK, "--format", "jsonl"], REPEATS),
        "`--mode best`": (CHUNK, REPEATS),
        "`--mode optimal`": ([*CHUNK, "--mode", "optimal"], REPEATS),
        "A bare `regex` pass": ([sys.executable, "-c", BARE_REGEX], REPEATS),
    }
    for path, words in natural_text(1_000_000), natural_text():
        rates = {
            name: words / fastest([*command, path], repeats).cpu_seconds
            for name, (command, repeats) in commands.items()
        }
        peer = next(iter(rates.values()))
        print_table(
            [f"{words:,} words", "Words per CPU second", "Times spaCy"],
            ([name, f"{rate:,.0f}", rate / peer] for name, rate in rates.items()),
        )


def memory_and_cores() -> None:
    rows = []
    for mode in "optimal", "best":
        for path, words in natural_text(1_000_000), natural_text(10_000_000):
            one, two = (measure([*CHUNK, "--mode", mode, "--jobs", n, path]) for n in (1, 2))
            ratio = f"{one.wall_seconds / two.wall_seconds:.2f}"
            rows.append([f"`{mode}`", f"{words:,}", round(one.peak_megabytes), ratio])
    print_table(["Mode", "Words", "Peak MB", "Speed-up with `--jobs 2`"], rows)


def two_core_ceiling() -> None:
    """What the second core is worth at most: two runs that share nothing, side by side."""
    command = [*CHUNK, natural_text(1_000_000)[0]]
    with ThreadPoolExecutor(2) as pool:
        pairs = [
            max(u.wall_seconds for u in pool.map(measure, [command] * 2)) for _ in range(REPEATS)
        ]
    print(
        f"Two separate runs at once: {2 * fastest(command).wall_seconds / min(pairs):.2f} times\n"
    )


def hostile_texts() -> None:
    one_sentence = [*CHUNK, "--text", "La petite brise la glace."]
    print(f"One sentence from the shell: {fastest(one_sentence).wall_seconds:.2f} s\n")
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
    costs = [fastest([*CHUNK, "--mode", mode, text]).cpu_seconds for text in (path, peer)]
    return costs[0] / costs[1]


if __name__ == "__main__":
    # Bytecode and the lexicon are compiled once, as after any installation.
    compileall.compile_dir(Path(troncon.__file__).parent, quiet=1)
    measure([*CHUNK, "--text", "Il dort."])
    against_spacy()
    memory_and_cores()
    two_core_ceiling()
    hostile_texts()
