from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import click

from troncon.api.chunking import files_of
from troncon.api.training import FOLDS, KINDS, TAGS, Training, train
from troncon.cli import idle, options, tables, voter_options
from troncon.cli.progress import share_done
from troncon.crf.features import PRESETS
from troncon.files.guard import guarding
from troncon.files.writing import write_text

_Command = Callable[..., None]

_EXAMPLES = 10


def _choice(name: str, choices: tuple[str, ...], help: str) -> Callable[[_Command], _Command]:
    kind = click.Choice(choices, case_sensitive=False)
    return click.option(name, type=kind, default=choices[0], show_default=True, help=help)


@click.command("train")
@click.argument("gold", nargs=-1, required=True, metavar="GOLD...")
@click.option("--output", "-o", metavar="FILE", help="Write the model here.")
@click.option("--adapt", is_flag=True, help="Start from the shipped model, or from --model.")
@_choice("--kind", KINDS, "A ranker of the grammar's matches, or a CRF that needs no grammar.")
@_choice("--preset", tuple(PRESETS), "A CRF's features: ours, or those of Tellier et al.")
@_choice("--tags", TAGS, "A CRF's parts of speech: the lexicon's, or those in the gold.")
@click.option("--cross-validate", is_flag=True, help="Score each fifth with a model of the rest.")
@click.option("--folds", type=click.IntRange(2), metavar="N", help="Cross-validate in N folds.")
@click.option("--silver", multiple=True, metavar="FILE", help="Also learn from less sure chunks.")
@click.option(
    "--silver-weight",
    type=click.FloatRange(0, 1, min_open=True, max_open=True),
    default=0.5,
    show_default=True,
    help="What those count for, beside the gold.",
)
@click.option("--epochs", type=click.IntRange(1, 100_000), help="Passes over the gold.")
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
@click.option("--unreachable", is_flag=True, help="List all that the grammar cannot produce.")
@voter_options.stated_format("gold_format", "the gold")
@voter_options.layout("--layout", "the gold")
@options.encoding
@voter_options.projection
@voter_options.labels
@options.chunker
def command(
    gold: tuple[str, ...],
    output: str | None,
    kind: str,
    cross_validate: bool,
    folds: int | None,
    unreachable: bool,
    **others: Any,
) -> None:
    """Train a model on gold chunks, in any format that we read.

    \b
    Examples:
      troncon train corrections.jsonl --adapt --output my.model
      troncon train gold/ --output my.model
      troncon train gold.bio --grammar my.grammar --output my.model
      troncon chunk --grammar my.grammar --model my.model corpus.txt
      troncon train gold/ --kind crf --output my.crf
      troncon train treebank.conllu --scheme np --kind crf --tags given --cross-validate
    """
    if unreachable and (kind == "crf" or output is None):
        raise click.UsageError("--unreachable is for a ranker that is written to --output")
    folds = folds or (FOLDS if cross_validate else None)
    _check_options(kind, others["silver"], is_adapting=others["adapt"])
    printing = guarding(None, gold, others["silver"], files_of(others["chunker"]))
    with printing, share_done() as on_progress:
        training = train(gold, output, kind=kind, folds=folds, on_progress=on_progress, **others)
    report = list(_comparison(training) if others["adapt"] else _validation(training))
    if output is not None:
        done = "Adapted to" if others["adapt"] else "Trained on"
        report.append(f"{done} {training.sentences:,} sentences and {training.chunks:,} chunks.")
        if kind == "ranker":
            report += _unreachable(training, None if unreachable else _EXAMPLES)
    write_text(f"{line}\n" for line in report)


def _check_options(kind: str, silver: tuple[str, ...], *, is_adapting: bool) -> None:
    if not is_adapting:
        idle.idle("model", "on training, which starts from nothing: add --adapt to start from it")
    elif idle.is_given("output"):
        idle.idle("cross_validate", "with --adapt, which always does")
    if not silver:
        idle.idle("silver_weight", "without --silver")
    if kind == "crf":
        idle.idle("grammar", "on a CRF, which uses no grammar")
        idle.idle("seed", "on a CRF, whose training draws nothing at random")


def _validation(training: Training) -> Iterator[str]:
    if training.validation:
        yield f"Cross-validation in {training.folds} folds:"
        yield from tables.measures("Label", tables.by_label(training.validation), with_counts=False)


def _comparison(training: Training) -> Iterator[str]:
    before, after = training.baseline, training.validation
    if before is None or after is None:
        yield "There is no score: one sentence leaves none to set aside."
        return
    yield f"On sentences set aside, each of {training.folds} parts in turn:"
    yield from tables.measures("Model", [("before", before), ("after", after)])
    if after.f < before.f:
        yield "Adapting did not help here: correct more sentences, or keep the model that you have."


def _unreachable(training: Training, limit: int | None) -> Iterator[str]:
    missed = training.unreachable
    if not missed:
        yield "The grammar can produce them all."
        return
    labels = Counter(mistake.chunk.label for mistake in missed).most_common()
    counts = ", ".join(f"{count} {label}" for label, count in labels)
    share = len(missed) / training.chunks
    yield f"The grammar cannot produce {len(missed):,} of them ({share:.1%}): {counts}."
    for mistake in missed[:limit]:
        yield f"  {mistake.sentence.source}: {mistake.context}"
    if limit and len(missed) > limit:
        yield "  (--unreachable lists them all)"
