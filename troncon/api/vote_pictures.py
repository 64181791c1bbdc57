"""Drawing a combination."""

from collections.abc import Mapping
from itertools import islice
from typing import Any, cast

from troncon.api.arguments import checked
from troncon.api.combination import combine, inputs_of
from troncon.api.pictures import check_width, saved
from troncon.combiner import voters as voting
from troncon.combiner.electing import Elections
from troncon.errors import TronconError, warn
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath, listed
from troncon.pictures.svg import DEFAULT_WIDTH, Picture, render
from troncon.reports import votes


@checked
def draw_votes(
    voters: Paths | Mapping[str, voting.VoterSpec],
    output: StrPath | None = None,
    *,
    limit: int = 20,
    width: int = DEFAULT_WIDTH,
    **options: Any,
) -> Picture:
    """Draw the first sentences of a combination: the result, then a row for each voter.

    Args:
        voters: As in `combine`.
        output: Also write the SVG to this file.
        limit: How many sentences to draw.
        width: Where lines break, in pixels.
        **options: Those of `combine`.

    Returns:
        A picture, which a notebook shows.

    Raises:
        TronconError: If an option is wrong, a file cannot be read or written, or the output is
            one of the inputs.
    """
    check_width(width)
    if limit < 1:
        raise TronconError(f"cannot draw {limit} sentences: give a limit of 1 or more")
    specs = voting.by_name(voters)
    options |= {key: listed(options[key]) for key in ("files", "projection") if options.get(key)}
    with guarding(output, *inputs_of(specs, options), is_optional=True):
        options.pop("jobs", None)  # workers would not send their ballots back
        elections = cast(Elections, combine(specs, **options))
        results = list(islice(elections.with_ballots, limit + 1))
    drawings = [votes.drawing_of(sentence, ballot, specs) for sentence, ballot in results[:limit]]
    notes = [votes.LEGEND]
    if len(results) > limit:
        warn(f"the picture shows only the first {limit:,} sentences")
        notes.append(f"The first {limit:,} sentences.")
    return saved(render(drawings, width=width, notes=notes), output)
