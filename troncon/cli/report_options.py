"""What `explore` and `explain` share: unlike the other commands, they start from the lattice."""

import click

from troncon.chunker.analysis import MODES

mode = click.option(
    "--mode",
    "-m",
    type=click.Choice(MODES, case_sensitive=False),
    default="optimal",
    show_default=True,
    help="The mode to show.",
)
