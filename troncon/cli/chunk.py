from typing import Any

import click

from troncon.api.jobs import chunk_files
from troncon.cli import idle, options
from troncon.cli.progress import progress
from troncon.errors import warn
from troncon.files.reading import STDIN


@click.command("chunk")
@options.files
@options.text
@options.input_options
@click.option("--tagged", is_flag=True, help="Read tokens and tags, for a CRF that takes them.")
@options.mode
@options.min_probability
@click.option("--probabilities", is_flag=True, help="Give each chunk a confidence, in any mode.")
@click.option(
    "--paths", type=click.IntRange(1), metavar="K", help="Write the K likeliest paths instead."
)
@options.format
@options.words
@options.output
@options.chunker
@options.jobs
@click.option("--scheduler", metavar="ADDRESS", help="Use the Dask cluster at this address.")
def command(files: tuple[str, ...], text: str | None, output: str | None, **others: Any) -> None:
    """Chunk French text, from files, folders, --text or standard input.

    \b
    Examples:
      troncon chunk --text "La petite brise la glace."
      troncon chunk --text "La petite brise la glace." --mode optimal
      troncon chunk --text "La petite brise la glace." --paths 3 --format jsonl
      troncon chunk --text "Il vit ses fils." --words --format conllu
      troncon chunk corpus/ --lines --jobs 4 --format bio --output corpus.bio
      troncon chunk reviews.xlsx --column avis --format csv --output chunks.csv
    """
    if others["probabilities"] and others["format"] not in ("jsonl", "conllu", "csv"):
        warn(f"{others['format']} cannot show probabilities: use --format jsonl, conllu or csv")
    idle.check_suffix(output)
    idle.check_text(text)
    asks_odds = others["probabilities"] or others["paths"] or others["min_probability"] is not None
    idle.check_chunker(others["chunker"], is_ranked=asks_odds or others["mode"] in (None, "best"))
    if others["tagged"]:
        idle.idle(
            "lines lexicon document_format column",
            "with --tagged, whose files give the sentences and the tags",
        )
    with progress(files, output):
        chunk_files(files or ([STDIN] if text is None else []), output, text=text, **others)
