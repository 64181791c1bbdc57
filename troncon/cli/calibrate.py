from collections.abc import Iterator
from typing import Any

import click

from troncon.api.combination import calibrate
from troncon.api.trees import calibrate_trees
from troncon.cli import gold_kind, idle, options, tree_maps, voter_options
from troncon.cli.progress import progress
from troncon.cli.tables import table
from troncon.combiner.fusion import DEFAULT_BETA, DEFAULT_CORRECTION
from troncon.combiner.rates import Rates
from troncon.combiner.trees import label_maps
from troncon.combiner.trees.rates import CATEGORIES, RELATIONS, TreeRates
from troncon.combiner.voters import by_name, kind_of
from troncon.files.guard import guarding


@click.command("calibrate")
@click.argument("gold", nargs=-1, required=True, type=click.Path(readable=False))
@voter_options.voters
@click.option("--output", "-o", metavar="FILE", required=True, help="Write the rates here.")
@click.option(
    "--beta",
    type=click.FloatRange(0, 1),
    default=DEFAULT_BETA,
    show_default=True,
    help="The weight of recall in each rate: 0 is precision alone.",
)
@click.option(
    "--correction",
    type=click.FloatRange(0, 1),
    default=DEFAULT_CORRECTION,
    show_default=True,
    help="How much a contradicting voter counts in the method corrected.",
)
@gold_kind.trees
@tree_maps.option
@options.encoding
@voter_options.voter_format
@voter_options.voter_layout
@voter_options.gold_layout
@voter_options.projection
@voter_options.labels
@options.chunker
def command(
    gold: tuple[str, ...], voters: tuple[str, ...], output: str, trees: bool, **others: Any
) -> None:
    """Measure voters against gold, for the --rates of troncon combine or combine-trees.

    A voter that is a folder holds one file named after each gold file. Rates belong to the voters'
    names. For a voter that was trained on this gold, give its cross-fitted output under its name.

    If the gold is CoNLL-U trees, so are the voters, and the rates are for combine-trees.

    \b
    Examples:
      troncon calibrate gold/ --voter md=spacy:fr_core_news_md --voter lattice --output press.json
      troncon calibrate a.xml b.xml --voter sem=sem/ --voter best=cross-fitted/ -o rates.json
      troncon calibrate treebank.conllu --voter udpipe.conllu --voter stanza.conllu -o trees.json
    """
    maps = others.pop("tree_maps")
    with guarding(output, label_maps.files_of(maps)), progress((), output):
        if gold_kind.is_trees(gold, trees, "voters", "beta", "correction", "tree_maps"):
            usable = {name: others[name] for name in ("beta", "correction", "encoding")}
            rates = calibrate_trees(gold, voters, output=output, tree_maps=maps, **usable)
            report = _tree_report(rates)
        else:
            idle.idle("tree_maps", "on chunks, whose labels --map renames")
            idle.check_voters(map(kind_of, by_name(voters).values()), reads_files=False)
            report = _report(calibrate(gold, voters, output=output, **others))
    click.echo("\n".join(report), err=True)


def _report(rates: Rates) -> Iterator[str]:
    rows = [["voter", *(f"{label} " for label in rates.trusted)]]
    for voter, own in rates.voters.items():
        cells = (
            f"{own[label]:.3f}{'*' if trusted == voter else ' '}" if label in own else "- "
            for label, trusted in rates.trusted.items()
        )
        rows.append([voter, *cells])
    yield from table(rows)
    yield "F-measure per label; * marks the trusted voter."


def _tree_report(rates: TreeRates) -> Iterator[str]:
    voters = rates.voters.values()
    rows = [["", *rates.voters], ["segmentation", *(f"{own.segmentation:.3f}" for own in voters)]]
    for column in CATEGORIES, RELATIONS:
        given = [getattr(own, column) for own in voters]
        for label in sorted(set().union(*given)):
            rows.append([label, *(f"{own[label]:.3f}" if label in own else "-" for own in given)])
    yield from table(rows)
    yield f"F-measure per category and relation; the file has features too. The base: {rates.base}."
