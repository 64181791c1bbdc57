import click

from troncon.api.chunking import Chunker, pipeline_of
from troncon.chunker.batch import batched
from troncon.chunker.formats import render
from troncon.cli import options
from troncon.cli.progress import progress
from troncon.files.writing import write_text


@click.command("chunk")
@options.files
@options.text
@options.lines
@options.encoding
@options.mode
@options.format
@options.output
@options.chunker
def command(
    files: tuple[str, ...],
    text: str | None,
    lines: bool,
    encoding: str | None,
    mode: str | None,
    format: str,
    output: str | None,
    chunker: Chunker | None,
) -> None:
    """Chunk French text, from files, folders, --text or standard input.

    \b
    Examples:
      troncon chunk --text "La petite brise la glace."
      troncon chunk --lines --mode longest --format bio corpus.txt --output corpus.bio
    """
    pipeline = pipeline_of(chunker)
    with progress(files, output):
        groups = batched(options.sentences(files, text, lines, encoding))
        batches = (pipeline.run(group, mode) for group in groups)
        write_text(render(batches, format), output)
