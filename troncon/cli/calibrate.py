from typing import Any

import click

from troncon.api.combination import calibrate
from troncon.cli import options, voter_options
from troncon.cli.progress import progress
from troncon.combiner.fusion import DEFAULT_BETA, DEFAULT_CORRECTION
from troncon.combiner.rates import Rates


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
@options.encoding
@voter_options.voter_format
@voter_options.projection
@voter_options.labels
@options.chunker
def command(gold: tuple[str, ...], voters: tuple[str, ...], output: str, **others: Any) -> None:
    """Measure voters against gold, for troncon combine --rates.

    A voter that is a folder holds one file named after each gold file. Rates belong to the voters'
    names. For a voter that was trained on this gold, give its cross-fitted output under its name.

    \b
    Examples:
      troncon calibrate gold/ --voter md=spacy:fr_core_news_md --voter lattice --output press.json
      troncon calibrate a.xml b.xml --voter sem=sem/ --voter best=cross-fitted/ -o rates.json
    """
    with progress((), output):
        rates = calibrate(gold, voters, output=output, **others)
    click.echo(_table(rates), err=True)


def _table(rates: Rates) -> str:
    width = max(map(len, ["voter", *rates.voters]))
    lines = [f"{'voter':{width}}" + "".join(f"{label:>7} " for label in rates.trusted)]
    for voter, own in rates.voters.items():
        cells = (
            f"{own[label]:7.3f}{'*' if trusted == voter else ' '}" if label in own else f"{'-':>7} "
            for label, trusted in rates.trusted.items()
        )
        lines.append(f"{voter:{width}}{''.join(cells)}")
    return "\n".join([*map(str.rstrip, lines), "F-measure per label; * marks the trusted voter."])
