"""Three parsers and their combinations on GSD: calibrated on one half, scored on the other.

python -m benchmarks.trees
"""

import sys
import time
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmarks.common import UD, print_table, scratch
from benchmarks.tree_voters import parses
from troncon.api.evaluation import evaluate_trees
from troncon.api.trees import METHODS, calibrate_trees, combine_trees
from troncon.combiner.trees.parses import ROOT, has_cycle
from troncon.combiner.trees.rates import TreeRates
from troncon.combiner.trees.scoring import MEASURES
from troncon.files import conllu
from troncon.files.writing import write_text

GOLD = UD / "gsd" / "fr_gsd-ud-dev.conllu"
#: How many points the default combination must gain on the best voter.
TARGETS = {"las": 1.0, "upos": 0.0}


def halves() -> Iterator[tuple[Path, dict[str, Path]]]:
    """The gold of each half, and each parser's analysis of its raw text."""
    trees = list(conllu.read(GOLD))
    middle = len(trees) // 2
    for number, half in enumerate([trees[:middle], trees[middle:]], 1):
        write_text(map(str, half), gold := scratch(f"trees-gold-{number}.conllu"))
        yield gold, parses([tree.text for tree in half])


def combinations(voters: Mapping[str, Path], rates: TreeRates) -> Iterator[tuple[str, dict]]:
    for method in METHODS:
        yield method, {"method": method, "rates": rates}
    for method in METHODS:
        options = {"method": method, "rates": rates, "heads": "independent"}
        yield f"{method}, independent heads", options
    for name in voters:
        if name != rates.base:
            yield f"normalised, base {name}", {"rates": rates, "base": name}
    yield "no rates", {}
    yield f"no rates, base {rates.base}", {"base": rates.base}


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
    for name, options in combinations(voters, rates):
        scores[name] = figures(gold, list(combine_trees(voters, **options)))
    print_table(
        ["System", "Sentences", "Words", "UPOS", "Features", "UAS", "LAS", "Valid trees"],
        ([name, *(f"{value:.2f}" for value in own.values())] for name, own in scores.items()),
    )
    gains = {
        measure: scores[METHODS[0]][measure] - max(scores[name][measure] for name in voters)
        for measure in TARGETS
    }
    print_table(
        ["Gain on the best voter", "Points", "At least"],
        ([name.upper(), f"{gains[name]:.2f}", floor] for name, floor in TARGETS.items()),
    )
    started = time.process_time()
    words = sum(len(tree.words) for tree in combine_trees(voters, rates=rates))
    speed = words / (time.process_time() - started)
    print(f"Base: {rates.base}. {words:,} words, combined at {speed:,.0f} per CPU second.")
    if any(gains[name] < floor for name, floor in TARGETS.items()):
        sys.exit("The combination misses a target.")


if __name__ == "__main__":
    main()
