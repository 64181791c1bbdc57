"""Three parsers and their combinations on GSD: calibrated on one half, scored on the other.

python -m benchmarks.trees [--all]
"""

import itertools
import sys
import time
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmarks.common import UD, print_table, scratch
from benchmarks.tree_voters import parses
from troncon.api.evaluation import evaluate_trees
from troncon.api.trees import calibrate_trees, combine_trees
from troncon.combiner.trees.parses import ROOT, has_cycle
from troncon.combiner.trees.rates import TreeRates
from troncon.combiner.trees.scoring import MEASURES
from troncon.files import conllu
from troncon.files.writing import write_text

GOLD = UD / "gsd" / "fr_gsd-ud-dev.conllu"
#: How many points a combination must gain on the best voter.
TARGETS = {("normalised", "las"): 1.0, ("normalised", "upos"): 0.0, ("auto", "las"): 0.0}


def halves() -> Iterator[tuple[Path, dict[str, Path]]]:
    """The gold of each half, and each parser's analysis of its raw text."""
    trees = list(conllu.read(GOLD))
    middle = len(trees) // 2
    for number, half in enumerate([trees[:middle], trees[middle:]], 1):
        write_text(map(str, half), gold := scratch(f"trees-gold-{number}.conllu"))
        yield gold, parses([tree.text for tree in half])


def combinations(voters: Mapping[str, Path], rates: TreeRates) -> Iterator[tuple[str, dict]]:
    yield "auto", {"method": "auto"}
    yield "normalised", {"rates": rates}
    yield "no rates", {}
    if "--all" in sys.argv:
        yield "corrected", {"method": "corrected", "rates": rates}
        yield "independent heads", {"rates": rates, "heads": "independent"}
        yield f"no rates, base {rates.base}", {"base": rates.base}
        for pair in itertools.combinations(voters, 2):
            yield (
                f"auto: {', '.join(pair)}",
                {"method": "auto", "voters": {n: voters[n] for n in pair}},
            )
        yield "auto, md twice", {"method": "auto", "voters": {**voters, "copy": voters["md"]}}


def is_tree(tree: conllu.Tree) -> bool:
    heads = [word.parent for word in tree.words]
    return None not in heads and heads.count(ROOT) == 1 and not has_cycle(heads)


def figures(gold: Path, trees: list[conllu.Tree]) -> dict[str, float]:
    score = evaluate_trees(gold, system=trees)
    measures = {name: 100 * getattr(score, name).f for name in MEASURES}
    return measures | {"trees": 100 * sum(map(is_tree, trees)) / len(trees)}


def main() -> None:
    warnings.filterwarnings("ignore", "the combined trees: heads make a cycle")  # counted instead
    calibration, (gold, voters) = halves()
    rates = calibrate_trees(*calibration)
    scores = {name: figures(gold, list(conllu.read(path))) for name, path in voters.items()}
    speeds = {}
    for name, options in combinations(voters, rates):
        started = time.process_time()
        trees = list(combine_trees(**{"voters": voters} | options))
        speeds[name] = sum(len(tree.words) for tree in trees) / (time.process_time() - started)
        scores[name] = figures(gold, trees)
    print_table(
        ["System", "Sentences", "Words", "UPOS", "Features", "UAS", "LAS", "Valid trees"],
        ([name, *(f"{value:.2f}" for value in own.values())] for name, own in scores.items()),
    )
    gains = {
        (system, measure): scores[system][measure] - max(scores[name][measure] for name in voters)
        for system, measure in TARGETS
    }
    print_table(
        ["Gain on the best voter", "Measure", "Points", "At least"],
        ([*key, f"{gains[key]:.2f}", floor] for key, floor in TARGETS.items()),
    )
    print(
        ", ".join(f"{name}: {speed:,.0f}" for name, speed in speeds.items()), "words a CPU second."
    )
    if any(gains[key] < floor for key, floor in TARGETS.items()):
        sys.exit("A combination misses a target.")


if __name__ == "__main__":
    main()
