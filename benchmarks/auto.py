"""`combine --method auto` on EASY `dev`, with no gold at run time, against its best voter.

    python -m benchmarks.auto [TEACHER]

TEACHER is a file with the teacher's chunks of `dev`. Without it, they are taken from the cache
folder if `python -m benchmarks.stacking` has left them there. The parses and the CRF's chunks are
made once and kept there too; the projections, `best` and the ranker's odds are always today's.
"""

import random
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import troncon
from benchmarks.common import EASY, SHARED, print_table, scratch
from benchmarks.crf import calibration_error
from benchmarks.parses import spacy_folder
from training import easy, held_out
from troncon.chunker.pipeline import Pipeline
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import Aligned, align
from troncon.evaluation.gold import read_gold
from troncon.evaluation.scoring import score
from troncon.formats.building import GROUPS

Voters = Mapping[str, Sequence[Sentence]]

#: For each panel, the least gain on its best voter.
PANELS = {
    "best": -0.1,
    "best md": -0.1,
    "best sm": -0.1,
    "best crf": -0.1,
    "best md sm": 0.2,
    "best md sem": -0.1,
    "best crf md sem sm": -0.1,
    "md sm": -0.1,
    "md sem sm lattice": -0.1,
    "best teacher": 0.5,
    "teacher md sm": -0.1,
    "best crf md sem teacher": -0.1,
}
#: For some panels, voters whose arrival may cost no more than `MOST_LOST`.
ADDED = {
    "best md sm": ["best'", "md'", "sm'", "random"],
    "best teacher": ["best'", "teacher'", "random"],
}
MOST_LOST, MOST_MISCALIBRATED = 0.1, 0.03


def kept(name: str, make: Callable[[], Iterable[Sentence]]) -> list[Sentence]:
    if not (path := scratch(f"auto-{name}-dev.jsonl")).exists():
        troncon.write(make(), path, format="jsonl")
    return list(troncon.read(path))


def without_confidences(sentences: Iterable[Sentence]) -> list[Sentence]:
    return [
        replace(one, chunks=tuple(replace(chunk, confidence=None) for chunk in one.chunks))
        for one in sentences
    ]


def random_chunks(text: str, chance: random.Random) -> Iterator[Chunk]:
    """Runs of one to three words, with any label."""
    words, start = text.split(" "), 0
    while words:
        size = chance.randint(1, 3)
        piece, words = " ".join(words[:size]), words[size:]
        if piece.strip():
            yield Chunk(start, start + len(piece), chance.choice(sorted(GROUPS)), piece)
        start += len(piece) + 1


def voters_on(text: Sequence[Sentence], teacher: Path) -> Voters:
    """A name that ends in `'` is a copy. All are given as plain sentences, even our own modes."""
    pipeline, chance = Pipeline.load(), random.Random(0)
    voters = {
        "best": list(pipeline.run(text, "best")),
        "lattice": list(pipeline.run(text, "optimal")),
        "sm": list(troncon.read(spacy_folder("sm", "dev"))),
        "md": list(troncon.read(spacy_folder("md", "dev"))),
        "sem": list(troncon.read(SHARED / "voters" / "sem" / "dev")),
        "crf": kept("crf", lambda: held_out.crf(held_out.gold(), text)),
        "random": [Sentence(one.text, tuple(random_chunks(one.text, chance))) for one in text],
    }
    if teacher.exists():
        voters["teacher"] = without_confidences(troncon.read(teacher))
    return voters | {f"{name}'": own for name, own in voters.items()}


def voted(gold: Sequence[Sentence], voters: Voters) -> list[Aligned]:
    text = [Sentence(one.text) for one in gold]
    return list(align(gold, troncon.combine(voters, text=text, lines=True, method="auto")))


def one_at_a_time(gold: Sequence[Sentence], voters: Voters) -> Iterator[Aligned]:
    """Each sentence combined on its own, and so by the priors."""
    aligned = {name: list(align(gold, own)) for name, own in voters.items()}
    for number, one in enumerate(gold):
        given = {name: [Sentence(one.text, own[number].chunks)] for name, own in aligned.items()}
        yield from voted([one], given)


def f_of(results: Iterable[Aligned]) -> float:
    return 100 * score(results).f


def main() -> None:
    gold = list(read_gold(EASY / "dev"))
    teacher = Path(sys.argv[1]) if sys.argv[1:] else easy.FOLDER / "easy-dev.jsonl"
    voters = voters_on([Sentence(one.text) for one in gold], teacher)
    alone = {name: f_of(align(gold, own)) for name, own in voters.items() if "'" not in name}
    print_table(list(alone), [[f"{f:.2f}" for f in alone.values()]])

    def row(name: str, results: list[Aligned], reference: float, least: float) -> list[str]:
        f, error = f_of(results), calibration_error(results)
        is_met = f - reference >= least and error <= MOST_MISCALIBRATED
        gains = f"{f - reference:+.2f}", f"{least:+.1f}"
        return [name, f"{f:.2f}", *gains, f"{error:.3f}", "yes" if is_met else "NO"]

    rows = []
    for panel, least in PANELS.items():
        if set(names := panel.split()) <= set(voters):
            given, best = {name: voters[name] for name in names}, max(map(alone.get, names))
            rows.append(row(panel, results := voted(gold, given), best, least))
            for name in ADDED.get(panel, ()):
                more = voted(gold, given | {name: voters[name]})
                rows.append(row(f"… and {name}", more, f_of(results), -MOST_LOST))
            if panel == "best md sm":
                rows.append(
                    row("… a sentence at a time", list(one_at_a_time(gold, given)), best, -0.1)
                )
    print_table(["Voters", "F", "Gain", "At least", "Calibration error", "Met"], rows)
    if any(one[-1] == "NO" for one in rows):
        sys.exit("auto misses a target.")


if __name__ == "__main__":
    main()
