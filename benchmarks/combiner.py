"""Each voter alone, and each method with and without the lattice: fitted on train, scored on dev.

python -m benchmarks.combiner
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from benchmarks.common import EASY, SHARED, print_table
from benchmarks.parses import spacy_folder
from troncon.api.combination import calibrate, combine
from troncon.api.conversion import read
from troncon.chunker.pipeline import Pipeline
from troncon.combiner.rates import RATED_METHODS
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import align
from troncon.evaluation.gold import read_gold
from troncon.evaluation.scoring import Score, score
from troncon.formats.building import GROUPS

Voters = Mapping[str, Sequence[Sentence]]

PANELS = [("sm", "md"), ("sm", "md", "sem")]
#: The system, what it is compared with (None: zero; "single": the best single voter), the margin.
TARGETS = [
    ("md", None, 87.5),
    ("sem", None, 86.0),
    ("peas, no rates: sm md lattice", "md", 0.5),
    ("peas, no rates: sm md sem lattice", "single", 1.0),
    ("peas: sm md sem lattice", "single", 1.0),
    ("learned: sm md sem lattice", "single", 3.0),
]


def voters_on(split: str) -> Voters:
    return {
        "sm": list(read(spacy_folder("sm", split))),
        "md": list(read(spacy_folder("md", split))),
        "sem": list(read(SHARED / "voters" / "sem" / split)),
        "lattice": list(Pipeline.load().run(list(read_gold(EASY / split)), "optimal")),
    }


def systems(gold: list[Sentence]) -> Iterator[tuple[str, Iterable[Sentence]]]:
    train, dev = voters_on("train"), voters_on("dev")
    text = [Sentence(sentence.text) for sentence in gold]
    yield from dev.items()
    for names in (panel + extra for panel in PANELS for extra in [(), ("lattice",)]):
        rates = calibrate(EASY / "train", {name: train[name] for name in names})
        voters, listed = {name: dev[name] for name in names}, " ".join(names)
        yield f"peas, no rates: {listed}", combine(voters, text=text, lines=True)
        for method in "peas", *RATED_METHODS:
            found = combine(voters, text=text, lines=True, method=method, rates=rates)
            yield f"{method}: {listed}", found


def row(name: str, result: Score) -> list[object]:
    figures = [result.precision, result.recall, result.f, *(result.labels[g].f for g in GROUPS)]
    return [name, *(100 * figure for figure in figures)]


def main() -> None:
    gold = list(read_gold(EASY / "dev"))
    scores = {name: score(align(gold, sentences)) for name, sentences in systems(gold)}
    print_table(["System", "Precision", "Recall", "F", *GROUPS], map(row, scores, scores.values()))
    f = {name: 100 * result.f for name, result in scores.items()}
    bases = {None: 0.0, "md": f["md"], "single": max(f[name] for name in f if ":" not in name)}
    floors = [(name, bases[base] + margin) for name, base, margin in TARGETS]
    print_table(
        ["Target", "F", "At least", "Met"],
        ([n, f"{f[n]:.2f}", f"{low:.2f}", "yes" if f[n] >= low else "NO"] for n, low in floors),
    )


if __name__ == "__main__":
    main()
