from typing import Any

import click

from troncon.api.pictures import is_svg
from troncon.api.tree_pictures import draw_tree_votes
from troncon.api.trees import HEAD_RULES, METHODS, combine_trees, inputs_of
from troncon.cli import idle, options, tree_maps, weights
from troncon.cli.progress import progress
from troncon.combiner.trees.voters import by_name
from troncon.files.conllu import checking_nfc
from troncon.files.guard import guarding
from troncon.files.writing import write_text


@click.command("combine-trees")
@click.argument("voters", nargs=-1, required=True, metavar="[NAME=]FILE...")
@click.option(
    "--method",
    type=click.Choice(METHODS, case_sensitive=False),
    default=METHODS[0],
    show_default=True,
    help="auto needs no gold: it weighs the voters and chooses the base from the text itself. The "
    "others are formulas for --rates.",
)
@click.option(
    "--rates",
    metavar="FILE",
    help="What troncon calibrate measured of these voters. Without it or auto, votes are equal.",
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
@tree_maps.option
@click.option(
    "--sentence",
    type=click.IntRange(1),
    metavar="N",
    help="In a picture, draw only this sentence.  [default: the first 20]",
)
@options.encoding
@options.output
@options.jobs
def command(
    voters: tuple[str, ...], output: str | None, sentence: int | None, **others: Any
) -> None:
    """Make one dependency analysis out of several parsers' CoNLL-U by a vote.

    The files hold the same text, however each cuts it into words and sentences. The confidence in
    each category, feature, head and relation goes in MISC. An --output whose name ends in .svg gets
    a picture instead, of the ways to cut each sentence and of the votes on each word.

    \b
    Examples:
      troncon combine-trees udpipe.conllu stanza.conllu spacy.conllu --method auto
      troncon combine-trees udpipe.conllu talismane.conll --method auto --tree-map talismane=ftb
      troncon combine-trees a.conllu b.conllu --method auto --sentence 12 --output votes.svg
      troncon calibrate gold.conllu --voter a=a-gold.conllu --voter b=b-gold.conllu -o rates.json
      troncon combine-trees a=a.conllu b=b.conllu --rates rates.json --method corrected
    """
    others["on_weights"] = weights.show_for_trees
    with guarding(output, *inputs_of(by_name(voters), others)), progress((), output):
        if is_svg(output):
            draw_tree_votes(voters, output, sentence=sentence, **others)
        else:
            idle.idle("sentence", "unless --output is a picture, whose name ends in .svg")
            write_text(checking_nfc(map(str, combine_trees(voters, **others))), output)
