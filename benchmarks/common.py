"""What the benchmarks share: the corpora, texts to time, measured processes, and tables."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from troncon.files.cache import cache_folder
from troncon.files.reading import read_lines

SHARED = Path(os.environ.get("TRONCON_SHARED") or Path(__file__).parents[2] / "shared")
EASY = SHARED / "corpora" / "easy"
UD = SHARED / "corpora" / "ud"
NOVELS = SHARED / "corpora" / "novels"
TRONCON = [sys.executable, "-m", "troncon"]
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
# A process inherits its parent's peak memory, so the parent has to be a small one.
_LAUNCHER = """
import os, subprocess, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(usage.ru_utime + usage.ru_stime, time.perf_counter() - started, usage.ru_maxrss / 1024)
sys.exit(bool(status))
"""


class Usage(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float


def scratch(name: str) -> Path:
    """A place outside the repository for a file that is slow to make."""
    folder = cache_folder() / "benchmarks"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


@cache
def gsd_halves() -> tuple[Path, Path]:
    """GSD `dev` as two files: a half that may be fitted on, and a half kept for reporting."""
    text = (UD / "gsd" / "fr_gsd-ud-dev.conllu").read_text("utf-8")
    trees = text.strip().split("\n\n")
    middle = len(trees) // 2
    paths = scratch("gsd-first-half.conllu"), scratch("gsd-second-half.conllu")
    for path, half in zip(paths, (trees[:middle], trees[middle:]), strict=True):
        if not path.exists():
            path.write_text("\n\n".join(half) + "\n\n", "utf-8")
    return paths


def fitting_treebanks() -> list[Path]:
    """Every treebank file that a model may learn from: all but the second half of GSD `dev`."""
    others = [path for path in sorted(UD.glob("*/*.conllu")) if path.parent.name != "gsd"]
    return [gsd_halves()[0], *others]


@cache
def natural_lines() -> list[str]:
    """Each sentence of the EASY corpora and of the treebanks."""
    if not EASY.is_dir():
        sys.exit(f"{SHARED}: no corpora here; set TRONCON_SHARED to their folder")
    lines = [
        line for path in sorted(EASY.glob("*/*.txt")) for line in path.read_text().splitlines()
    ]
    for path in sorted(UD.glob("*/*.conllu")):
        texts = (line for line in path.read_text().splitlines() if line.startswith("# text = "))
        lines += (line.removeprefix("# text = ") for line in texts)
    return [line for line in lines if line.strip()]


def natural_text(words: int | None = None) -> tuple[Path, int]:
    """A file of those sentences, once or repeated up to a number of words; and its word count."""
    lines, count = natural_lines(), 0
    words = words or sum(len(line.split()) for line in lines)
    path = scratch(f"natural-{words}.txt")
    with path.open("w", encoding="utf-8") as file:
        while count < words:
            for line in lines:
                if count < words:
                    count += len(line.split())
                    print(line, file=file)
    return path, count


def novels_text(words: int) -> tuple[Path, int]:
    """A file of the first novels, up to a number of words; and its word count."""
    path, count = scratch(f"novels-{words}.txt"), 0
    lines = chain.from_iterable(map(read_lines, sorted((NOVELS / "text").iterdir())))
    with path.open("w", encoding="utf-8") as file:
        for line in lines:
            if count >= words:
                break
            count += len(line.split())
            print(line, file=file)
    return path, count


def measure(command: Sequence[object]) -> Usage:
    """Run a whole process, with one thread for arithmetic and its output discarded."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
    done = subprocess.run(launcher, stdout=subprocess.PIPE, env=os.environ | ONE_THREAD)
    if done.returncode:
        sys.exit(f"failed: {command}")
    return Usage(*map(float, done.stdout.split()))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, floats to one decimal."""
    for row in (header, ["---"] * len(header), *rows):
        cells = (f"{cell:,.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
    print()
