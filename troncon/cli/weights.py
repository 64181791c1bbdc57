"""What `--method auto` found out, for standard error."""

from collections.abc import Mapping

import click

from troncon.cli.tables import table

Weights = Mapping[str, Mapping[str, float]]


def show_for_chunks(weights: Weights) -> None:
    _show(weights, "The weight of each vote, in log-odds. At 0, a voter adds nothing to the rest.")


def show_for_trees(weights: Weights) -> None:
    (base,) = (name for name, own in weights.items() if own["base"])
    rows = {name: {k: v for k, v in own.items() if k != "base"} for name, own in weights.items()}
    _show(rows, f"The weight of each vote. The base: {base}.")


def _show(weights: Weights, note: str) -> None:
    rows = [["voter", *next(iter(weights.values()))]]
    rows += ([name, *(f"{value:.2f}" for value in own.values())] for name, own in weights.items())
    click.echo("\n".join([*table(rows), note]), err=True)
