from typing import Any

import click

from troncon.api.trees import HEAD_RULES, METHODS, combine_trees
from troncon.cli import options
from troncon.cli.progress import progress
from troncon.combiner.trees.voters import by_name
from troncon.combiner.voters import paths_of
from troncon.files.guard import guarding
from troncon.files.writing import write_text


@click.command("combine-trees")
@click.argument("voters", nargs=-1, required=True, metavar="[NAME=]FILE...")
@click.option(
    "--method",
    type=click.Choice(METHODS, case_sensitive=False),
    default=METHODS[0],
    show_default=True,
    help="The formula that fuses the votes.",
)
@click.option(
    "--rates",
    metavar="FILE",
    help="What troncon calibrate measured of these voters. Without it, votes are equal.",
)
@click.option(
    "--base",
    metavar="NAME",
    help="Keep this voter's words and sentences.  [default: the best at cutting them]",
)
@click.option(
    "--heads",
    type=click.Choice(HEAD_RULES, case_sensitive=False),
    default=HEAD_RULES[0],
    show_default=True,
    help="Take the best tree with one root, or each word's best head even if that makes cycles.",
)
@options.encoding
@options.output
def command(voters: tuple[str, ...], output: str | None, **others: Any) -> None:
    """Make one dependency analysis out of several parsers' CoNLL-U by a vote.

    The files hold the same text, however each cuts it into words and sentences. The confidence in
    each category, feature, head and relation goes in MISC.

    \b
    Examples:
      troncon combine-trees udpipe.conllu stanza.conllu spacy.conllu
      troncon calibrate gold.conllu --voter a=a-gold.conllu --voter b=b-gold.conllu -o rates.json
      troncon combine-trees a=a.conllu b=b.conllu --rates rates.json --method corrected
    """
    inputs = paths_of(by_name(voters).values()), others["rates"]
    with guarding(output, *inputs), progress((), output):
        write_text(map(str, combine_trees(voters, **others)), output)
