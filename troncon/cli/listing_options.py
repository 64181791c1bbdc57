"""What `terms` and `search` share on the command line."""

import click

from troncon.reports.concordance import FORMATS

format = click.option(
    "--format",
    "-f",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="The format to write.  [default: from the suffix of --output, or else table]",
)
