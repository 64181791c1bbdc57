"""`troncon terms` on three annotated domains; the speed and memory of `terms` and `search`.

python -m benchmarks.corpus [score] [speed] [memory]
"""

import sys
from collections.abc import Iterable
from itertools import chain, islice
from pathlib import Path
from statistics import mean

import troncon
from benchmarks.common import NOVELS, SHARED, TRONCON, measure, novels_text, print_table
from benchmarks.speed import beside_spacy, cpu_seconds

DOMAINS = SHARED / "corpora" / "terms"
PATTERN = '<NV lemma="dépendre"> <GR>* <GP>'
COMMANDS = {
    "`terms`, to `jsonl`": ["terms", "--format", "jsonl"],
    "`terms`, to `html`": ["terms", "--format", "html"],
    "`search`, a verb and its complement": ["search", PATTERN, "--format", "jsonl"],
    "`search`, the same with `--mode all`": [
        "search",
        PATTERN,
        "--format",
        "jsonl",
        "--mode",
        "all",
    ],
    "`search '<GN> <GP>'`": ["search", "<GN> <GP>", "--format", "jsonl"],
}


def share_listed(terms: Iterable[troncon.Term], domain: Path) -> float:
    """Of the first N distinct forms, how many in a hundred are among the domain's N terms."""
    lines = (domain / "terms.tsv").read_text("utf-8").splitlines()
    listed = {line.split("\t")[0] for line in lines}
    forms = dict.fromkeys(form.lower() for form in chain.from_iterable(t.forms for t in terms))
    return 100 * len(listed.intersection(islice(forms, len(lines)))) / len(lines)


def score() -> None:
    domains = sorted(path for path in DOMAINS.iterdir() if path.is_dir())
    rows = []
    for sort in "score", "count":
        own = [share_listed(troncon.terms(one / "texts", sort=sort), one) for one in domains]
        rows.append([f"`--sort {sort}`", *own, mean(own)])
    print_table(["Terms", *(one.name for one in domains), "Mean"], rows)


def speed() -> None:
    path, words = novels_text(1_000_000)
    commands = [[*TRONCON, *arguments] for arguments in COMMANDS.values()]
    peer, runs = beside_spacy(path, commands, seconds=100)
    rows = [["spaCy `fr_core_news_sm`", f"{words / peer:,.0f}", 1.0, 1]]
    for name, own in zip(COMMANDS, runs, strict=True):
        rows.append([name, f"{words / cpu_seconds(own):,.0f}", peer / cpu_seconds(own), len(own)])
    print_table([f"{words:,} words", "Words per CPU second", "Times spaCy", "Runs"], rows)


def memory() -> None:
    """The heaviest way to run each command."""
    names = "`terms`, to `html`", "`search`, the same with `--mode all`"
    usages = [measure([*TRONCON, *COMMANDS[name], NOVELS / "text"]) for name in names]
    rows = ([name, round(one.peak_megabytes)] for name, one in zip(names, usages, strict=True))
    print_table(["All the novels", "Peak MB"], rows)


if __name__ == "__main__":
    parts = {"score": score, "speed": speed, "memory": memory}
    for name in sys.argv[1:] or parts:
        parts[name]()
