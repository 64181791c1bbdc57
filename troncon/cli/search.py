from typing import Any

import click

from troncon.api.searching import search_files
from troncon.cli import idle, listing_options, options
from troncon.cli.progress import progress
from troncon.files.reading import STDIN


@click.command("search")
@click.argument("pattern")
@options.files
@options.text
@options.input_options
@options.mode
@click.option(
    "--min-probability",
    type=click.FloatRange(0, 1),
    metavar="P",
    help="Keep the matches that are at least this probable.",
)
@click.option("--longest", is_flag=True, help="Drop each match that lies inside another.")
@listing_options.format
@options.output
@options.chunker
@options.jobs
def command(
    pattern: str, files: tuple[str, ...], text: str | None, output: str | None, **others: Any
) -> None:
    """Show every match of a pattern of chunks and words, with its contexts.

    With --mode optimal or all, every path of the lattice is searched, and each match has its
    probability.

    \b
    In a pattern:
      <GN>  <GN|GP>  <CHUNK>    a chunk with that label, or with any
      <NV lemma="dépendre">     its head has that lemma; also form="…", prep="de", +plur
      "ne"  <ADJ>  <*>          a word, wherever it is: that form, that category, any
      a b   a | b   (a)         sequence, choice, grouping
      a?  a*  a+  a{1,3}        repetition

    \b
    Examples:
      troncon search '<NV lemma="dépendre"> <GR>* <GP>' corpus/
      troncon search '<GN> <GA> "et" <GA>' corpus/ --output matches.html
      troncon search '<NV lemma="briser">' --mode optimal --text "La petite brise la glace."
    """
    idle.check_text(text)
    idle.check_chunker(others["chunker"], is_ranked=True)
    with progress(files, output):
        inputs = files or ([STDIN] if text is None else [])
        count = search_files(pattern, inputs, output, text=text, **others)
    if not count:
        is_narrow = others["mode"] in (None, "best") and others["min_probability"] is None
        click.echo(
            "No match" + " on the best path: --mode all tries every path" * is_narrow + ".",
            err=True,
        )
