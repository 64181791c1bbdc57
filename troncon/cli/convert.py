from typing import Any

import click

from troncon.api.conversion import convert
from troncon.cli import idle, options, voter_options
from troncon.cli.progress import progress
from troncon.files.reading import STDIN


@click.command("convert")
@options.files
@voter_options.stated_format("input_format", "the files")
@voter_options.layout("--layout", "the files")
@options.format
@options.words
@options.output
@options.jobs
@options.encoding
@voter_options.projection
@voter_options.labels
def command(files: tuple[str, ...], output: str | None, **others: Any) -> None:
    """Write chunks in another format, from files, folders or standard input.

    Other parsers' analyses (ud, sem, tree, conllx, treetagger) are projected to chunks.

    \b
    Examples:
      troncon convert gold.xml --format bio
      troncon convert parsed.conllu --format jsonl --output chunks.jsonl
      troncon convert other.bio --map NP=GN,PP=GP,CONJ=O --format easy
    """
    idle.check_suffix(output)
    with progress(files, output):
        convert(files or [STDIN], output, **others)
