import click

from troncon.api.chunking import Chunker
from troncon.api.exploration import explained
from troncon.chunker.analysis import MODES
from troncon.cli import options
from troncon.files.writing import write_text
from troncon.reports.terminal import paint_for


@click.command("explain")
@options.files
@options.text
@options.lines
@options.encoding
@click.option(
    "--mode",
    "-m",
    type=click.Choice(MODES, case_sensitive=False),
    default="optimal",
    show_default=True,
    help="The mode whose decisions to explain.",
)
@options.output
@options.chunker
def command(
    files: tuple[str, ...],
    text: str | None,
    lines: bool,
    encoding: str | None,
    mode: str,
    output: str | None,
    chunker: Chunker | None,
) -> None:
    """Show each token's readings, each match with its rule, and why it is kept or dropped.

    \b
    Examples:
      troncon explain --text "Il la porte."
      troncon explain --text "La petite brise la glace." --mode best
      troncon explain --text "Tout change." --grammar my.grammar
    """
    sentences = options.sentences(files, text, lines, encoding)
    write_text(explained(sentences, mode, chunker, paint_for(output)), output)
