"""For the commands whose gold may hold either chunks or trees."""

from collections.abc import Sequence

import click
from click.core import ParameterSource

from troncon.combiner.trees.parses import hold_trees
from troncon.evaluation.gold import gold_files

_FOR_BOTH = ("gold", "trees", "encoding", "output")
_TREE_FORMATS = ("conllu", "ud")

trees = click.option(
    "--trees",
    is_flag=True,
    help="Take the gold as CoNLL-U trees, even if it also holds chunks or comes from a pipe.",
)


def is_trees(gold: Sequence[str], stated: bool, *usable: str) -> bool:
    """Whether the gold holds trees. If so, options other than the `usable` ones are refused."""
    if not (stated or hold_trees(gold_files(gold))):
        return False
    context = click.get_current_context()
    for option in context.command.params:
        name = option.name or ""
        is_given = context.get_parameter_source(name) is ParameterSource.COMMANDLINE
        is_moot = "--from" in option.opts and context.params[name] in _TREE_FORMATS
        if is_given and not is_moot and name not in (*_FOR_BOTH, *usable):
            cause = f"{option.opts[0]} is for chunks, and this gold holds trees"
            raise click.UsageError(f"{cause}: leave it out, or give gold chunks")
    return True
