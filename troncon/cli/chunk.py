import click

from troncon.api.chunking import Chunker, pipeline_of
from troncon.api.jobs import write_chunks
from troncon.chunker.parallel.job import Job
from troncon.cli import options
from troncon.cli.progress import progress
from troncon.files.reading import STDIN


@click.command("chunk")
@options.files
@options.text
@options.lines
@click.option("--tagged", is_flag=True, help="Read tokens and tags, for a CRF that takes them.")
@options.encoding
@options.mode
@options.min_probability
@click.option("--probabilities", is_flag=True, help="Give each chunk a confidence, in any mode.")
@click.option(
    "--paths", type=click.IntRange(1), metavar="K", help="Write the K likeliest paths instead."
)
@options.format
@options.output
@options.chunker
@click.option(
    "--jobs", "-j", type=click.IntRange(1, 1024), default=1, metavar="N", help="Use N cores."
)
@click.option("--scheduler", metavar="ADDRESS", help="Use the Dask cluster at this address.")
def command(
    files: tuple[str, ...],
    text: str | None,
    lines: bool,
    tagged: bool,
    encoding: str | None,
    mode: str | None,
    min_probability: float | None,
    probabilities: bool,
    paths: int | None,
    format: str,
    output: str | None,
    chunker: Chunker | None,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Chunk French text, from files, folders, --text or standard input.

    \b
    Examples:
      troncon chunk --text "La petite brise la glace."
      troncon chunk --text "La petite brise la glace." --mode optimal
      troncon chunk --text "La petite brise la glace." --paths 3 --format jsonl
      troncon chunk corpus/ --lines --jobs 4 --format bio --output corpus.bio
    """
    job = Job(pipeline_of(chunker), format, mode, probabilities, min_probability, paths)
    sentences = options.sentences(files, text, lines, encoding)
    if tagged:
        from troncon.api.tagged import tagged_input

        if text is not None:
            raise click.UsageError("--tagged reads files or standard input, not --text")
        sentences = tagged_input(job.pipeline, files or [STDIN], encoding)
    with progress(files, output):
        write_chunks(job, sentences, output, jobs, scheduler)
