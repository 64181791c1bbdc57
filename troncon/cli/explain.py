from typing import Any

import click

from troncon.api.chunking import Chunker, files_of
from troncon.api.exploration import explained
from troncon.cli import idle, options, report_options
from troncon.files.guard import guarding
from troncon.files.reading import STDIN
from troncon.files.writing import write_text
from troncon.reports.terminal import paint_for


@click.command("explain")
@options.files
@options.text
@options.input_options
@report_options.mode
@options.output
@options.chunker
def command(
    files: tuple[str, ...],
    text: str | None,
    mode: str,
    output: str | None,
    chunker: Chunker | None,
    **others: Any,
) -> None:
    """Show each token's readings, each match with its rule, and why it is kept or dropped.

    \b
    Examples:
      troncon explain --text "Il la porte."
      troncon explain --text "La petite brise la glace." --mode best
      troncon explain --text "Tout change." --grammar my.grammar
    """
    sentences = options.sentences(files, text, others)
    idle.check_text(text)
    idle.check_chunker(chunker, is_ranked=True)
    with guarding(output, files or ([STDIN] if text is None else []), files_of(chunker)):
        write_text(explained(sentences, mode, chunker, paint_for(output)), output)
