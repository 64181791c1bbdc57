"""Drawing a combination of trees."""

from itertools import islice
from typing import Any

from troncon.api.arguments import checked
from troncon.api.pictures import check_width, saved
from troncon.api.trees import inputs_of, tree_vote
from troncon.combiner.trees.voters import TreeVoters, by_name
from troncon.errors import TronconError, warn
from troncon.files.guard import guarding
from troncon.files.reading import StrPath
from troncon.pictures.svg import DEFAULT_WIDTH, Picture, render
from troncon.reports import tree_votes

_LIMIT = 20


@checked
def draw_tree_votes(
    voters: TreeVoters,
    output: StrPath | None = None,
    *,
    sentence: int | None = None,
    width: int = DEFAULT_WIDTH,
    **options: Any,
) -> Picture:
    """Draw how some parsers cut a sentence into words, and their votes on each word.

    Args:
        voters: As in `combine_trees`.
        output: Also write the SVG to this file.
        sentence: The number of the sentence to draw, from 1. With None, the first 20 are drawn.
        width: Where lines break, in pixels.
        **options: Those of `combine_trees`.

    Returns:
        A picture, which a notebook shows.

    Raises:
        TronconError: If an option is wrong, there is no such sentence, a file cannot be read or
            written, or the output is one of the inputs.
    """
    check_width(width)
    if sentence is not None and sentence < 1:
        raise TronconError(f"there is no sentence {sentence}: they are numbered from 1")
    sources = by_name(voters)
    with guarding(output, *inputs_of(sources, options), is_optional=True):
        vote = tree_vote(sources, **options)
        wanted = (sentence - 1, sentence) if sentence else (0, _LIMIT + 1)
        networks = list(islice(vote.networks(), *wanted))
    if sentence and not networks:
        raise TronconError(f"{vote.base} has no sentence {sentence:,}: give a lower number")
    notes = [tree_votes.LEGEND]
    if len(networks) > _LIMIT:
        warn(f"the picture shows only the first {_LIMIT} sentences: choose one with --sentence")
        notes.append(f"The first {_LIMIT} sentences.")
    drawings = [tree_votes.drawing_of(one, vote.result(one)) for one in networks[:_LIMIT]]
    return saved(render(drawings, width=width, notes=notes), output)
