"""`troncon terms` on three annotated domains; the speed of words, terms and search; their memory.

python -m benchmarks.corpus [score] [speed] [memory]
"""

import compileall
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
#: It matches often.
COMMON = '<NV> <GP prep="de">'
#: It needs the reading of every word, in every chunk that a mode keeps.
WORDS = "<NOUN> <ADJ>"
#: How many times each command runs.
ROUNDS = 2
COMMANDS = {
    **{f"`--words`, as `{f}`": ["chunk", "--words", "-f", f] for f in ("jsonl", "csv", "conllu")},
    "`--format vrt`": ["chunk", "-f", "vrt"],
    "`terms`": ["terms", "-f", "jsonl"],
    "`terms`, as a page": ["terms", "-f", "html"],
    "`search`, for a verb": ["search", PATTERN, "-f", "jsonl"],
    "`search`, for a common pattern": ["search", COMMON, "-f", "jsonl"],
    "`search`, for a common pattern, in `all`": ["search", COMMON, "-f", "jsonl", "--mode", "all"],
    "`search`, for words": ["search", WORDS, "-f", "jsonl"],
    "`search`, for words, in `all`": ["search", WORDS, "-f", "jsonl", "--mode", "all"],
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
    # Bytecode and the cache are compiled once, as after any installation.
    compileall.compile_dir(Path(troncon.__file__).parent, quiet=1)
    measure([*TRONCON, *COMMANDS["`terms`"], novels_text(150_000)[0]])
    peer, runs = beside_spacy(path, commands, seconds=40, rounds=ROUNDS)
    rows = [["spaCy `fr_core_news_sm`", f"{words / peer:,.0f}", 1.0, ""]]
    for name, own in zip(COMMANDS, runs, strict=True):
        cost, peak = cpu_seconds(own), round(max(run.peak_megabytes for run in own))
        rows.append([name, f"{words / cost:,.0f}", peer / cost, peak])
    print_table([f"{words:,} words", "Words per CPU second", "Times spaCy", "Peak MB"], rows)


def memory() -> None:
    names = "`terms`, as a page", "`search`, for words, in `all`"
    usages = [measure([*TRONCON, *COMMANDS[name], NOVELS / "text"]) for name in names]
    rows = ([name, round(one.peak_megabytes)] for name, one in zip(names, usages, strict=True))
    print_table(["All the novels", "Peak MB"], rows)


if __name__ == "__main__":
    parts = {"score": score, "speed": speed, "memory": memory}
    for name in sys.argv[1:] or parts:
        parts[name]()
