from typing import Any

import click

from troncon.api.combination import combine, inputs_of
from troncon.api.pictures import is_svg
from troncon.api.vote_pictures import draw_votes
from troncon.cli import idle, options, voter_options, weights
from troncon.cli.progress import progress
from troncon.combiner.electing import Elections
from troncon.combiner.methods import AUTO, DEFAULT_METHOD, METHODS
from troncon.combiner.voters import by_name, is_live, kind_of
from troncon.documents.batch import batched
from troncon.files.guard import guarding
from troncon.files.reading import STDIN
from troncon.files.writing import write_text
from troncon.formats import render


@click.command("combine")
@options.files
@voter_options.voters
@click.option(
    "--method",
    type=click.Choice(METHODS, case_sensitive=False),
    default=DEFAULT_METHOD,
    show_default=True,
    help="auto needs no gold, and is the most accurate without it. peas is a plain vote. The "
    "others need --rates.",
)
@click.option("--rates", metavar="FILE", help="What troncon calibrate measured of these voters.")
@click.option(
    "--trust",
    metavar="LABEL=NAME",
    multiple=True,
    callback=voter_options.pairs,
    help="Let this voter settle ties on this label.",
)
@options.min_probability
@options.text
@options.input_options
@options.format
@options.output
@options.jobs
@voter_options.voter_format
@voter_options.voter_layout
@voter_options.projection
@voter_options.labels
@options.chunker
def command(
    files: tuple[str, ...],
    voters: tuple[str, ...],
    text: str | None,
    min_probability: float | None,
    format: str,
    output: str | None,
    **others: Any,
) -> None:
    """Make one chunking out of several parsers' by a vote.

    The text is that of the files or of --text; failing those, that of the first voter that is a
    file, or else standard input. The formats jsonl, conllu and csv show the confidence and the
    voters of each chunk. An --output whose name ends in .svg gets a picture instead, of the first
    20 sentences, with a row for each voter.

    \b
    Examples:
      troncon combine corpus.txt --voter best --voter spacy:fr_core_news_md --method auto
      troncon combine --voter udpipe.conllu --voter sem.conll --voter lattice --format jsonl
      troncon combine corpus.txt --voter md=spacy:fr_core_news_md --voter lattice \\
        --method learned --rates press.json --min-probability 0.9
      troncon combine --voter udpipe.conllu --voter sem.conll --voter lattice --output votes.svg
    """
    specs = by_name(voters)
    if text is None and not files and all(map(is_live, specs.values())):
        files = (STDIN,)
    idle.check_voters(
        map(kind_of, specs.values()), reads_files=bool(files), is_ranked=others["method"] == AUTO
    )
    if text is None and not files:
        idle.idle("document_format column", "when the text is a voter's: --from names its format")
    if others["method"] == "learned":
        idle.idle("trust", "with --method learned, which has no ties to settle")
    if is_svg(output):
        idle.idle("format jobs", "on a picture: give --output another suffix than .svg")
    idle.check_suffix(output)
    others.update(
        text=None if text is None else options.sentences(files, text, others),
        files=files or None,
        on_weights=weights.show_for_chunks,
        min_probability=min_probability or 0.0,
    )
    with guarding(output, *inputs_of(specs, others)), progress((), output):
        if is_svg(output):
            draw_votes(voters, output, **others)
        else:
            combined = combine(voters, **others)
            batches = combined.batches if isinstance(combined, Elections) else batched(combined)
            write_text(render(batches, format), output)
