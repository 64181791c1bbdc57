from collections import Counter

import click

from troncon.api.chunking import Chunker
from troncon.api.training import Training, train
from troncon.chunker.ranker.training import Settings
from troncon.cli import options
from troncon.cli.progress import share_done

_EXAMPLES = 10


@click.command("train")
@click.argument("gold", nargs=-1, required=True, metavar="GOLD...")
@click.option("--output", "-o", required=True, metavar="FILE", help="Write the model here.")
@click.option("--silver", multiple=True, metavar="FILE", help="Also learn from less sure chunks.")
@click.option(
    "--silver-weight",
    type=click.FloatRange(0, 1, min_open=True, max_open=True),
    default=0.5,
    show_default=True,
    help="What those count for, beside the gold.",
)
@click.option("--epochs", type=click.IntRange(1), default=Settings.epochs, show_default=True)
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
@click.option("--unreachable", is_flag=True, help="List all that the grammar cannot produce.")
@options.chunker
def command(
    gold: tuple[str, ...],
    output: str,
    silver: tuple[str, ...],
    silver_weight: float,
    epochs: int,
    seed: int,
    unreachable: bool,
    chunker: Chunker | None,
) -> None:
    """Train a model on gold chunks, in any format that we read.

    \b
    Examples:
      troncon train gold/ --output my.model
      troncon train gold.bio --grammar my.grammar --output my.model
      troncon chunk --grammar my.grammar --model my.model corpus.txt
    """
    with share_done() as on_progress:
        training = train(
            gold,
            output,
            chunker=chunker,
            silver=silver,
            silver_weight=silver_weight,
            epochs=epochs,
            seed=seed,
            on_progress=on_progress,
        )
    _report(training, None if unreachable else _EXAMPLES)


def _report(training: Training, limit: int | None) -> None:
    missed = training.unreachable
    click.echo(f"Trained on {training.sentences:,} sentences and {training.chunks:,} chunks.")
    if not missed:
        click.echo("The grammar can produce them all.")
        return
    labels = Counter(mistake.chunk.label for mistake in missed).most_common()
    counts = ", ".join(f"{count} {label}" for label, count in labels)
    share = len(missed) / training.chunks
    click.echo(f"The grammar cannot produce {len(missed):,} of them ({share:.1%}): {counts}.")
    for mistake in missed[:limit]:
        click.echo(f"  {mistake.sentence.source}: {mistake.context}")
    if limit and len(missed) > limit:
        click.echo("  (--unreachable lists them all)")
