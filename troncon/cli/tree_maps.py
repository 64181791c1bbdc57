"""The option that brings a parser's labels to the set of the others."""

from pathlib import Path

import click

from troncon.combiner.trees.label_maps import ALL


def _by_name(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    maps: dict[str, str] = {}
    for text in given:
        name, equals, path = text.partition("=")
        if not equals or Path(text).is_file():
            name, path = ALL, text
        if not (name and path):
            raise click.BadParameter(f"write NAME=FILE or FILE, not {text!r}")
        if maps.setdefault(name, path) != path:
            raise click.BadParameter(f"{name} is given two maps: keep one")
    return maps


option = click.option(
    "--tree-map",
    "tree_maps",
    metavar="[NAME=]FILE",
    multiple=True,
    callback=_by_name,
    help="Rename the labels of trees by this map, or by the shipped ftb. NAME is a voter, system "
    "or gold; without it, every parser is mapped.",
)
