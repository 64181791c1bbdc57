import sys
from typing import Any

import click

from troncon.api.terminology import PAGE_CONTEXTS, PAGE_TERMS, terms
from troncon.cli import idle, listing_options, options
from troncon.cli.many import taking_many
from troncon.cli.progress import progress
from troncon.corpus.terms.candidates import PATTERNS
from troncon.corpus.terms.listing import SMALL_CORPUS, SORTS
from troncon.files.reading import STDIN, read_text
from troncon.files.writing import write_text

SCREEN_TERMS = 50


def _print_patterns(context: click.Context, _: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        write_text([read_text(PATTERNS)])
        context.exit()


@click.command("terms", cls=taking_many("--reference"))
@options.files
@options.text
@options.input_options
@click.option(
    "--top",
    type=click.IntRange(1),
    metavar="N",
    help=f"Keep the first N.  [default: all; {SCREEN_TERMS} on a screen, {PAGE_TERMS} on a page]",
)
@click.option(
    "--min-count",
    type=click.IntRange(1),
    metavar="N",
    help=f"Keep the terms that occur N times.  [default: 2, or 1 under {SMALL_CORPUS:,} words]",
)
@click.option(
    "--sort",
    type=click.Choice(SORTS, case_sensitive=False),
    default="score",
    show_default=True,
    help="The order of the list.",
)
@click.option(
    "--reference",
    metavar="FILE...",
    multiple=True,
    help="Compare with these texts instead of general French.",
)
@click.option("--patterns", metavar="FILE", help="Take what may be a term from this file.")
@click.option(
    "--print-patterns",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_patterns,
    help="Print our patterns, to edit, and exit.",
)
@click.option(
    "--contexts",
    type=click.IntRange(1),
    metavar="N",
    help=f"Give each term N contexts, in jsonl or html.  [default: {PAGE_CONTEXTS} in html]",
)
@listing_options.format
@options.output
@options.chunker
@options.jobs
def command(
    files: tuple[str, ...], text: str | None, output: str | None, top: int | None, **others: Any
) -> None:
    """List the terms of a corpus, each in its dictionary form, the most specific first.

    \b
    Examples:
      troncon terms corpus/
      troncon terms corpus/ --output terms.html
      troncon terms corpus/ --top 500 --reference newspapers/ --output terms.csv
    """
    idle.check_text(text if not others["reference"] else None)
    idle.check_chunker(others["chunker"], is_ranked=True)
    is_screen = (
        output in (None, "-") and sys.stdout.isatty() and others["format"] in (None, "table")
    )
    limit = SCREEN_TERMS if is_screen and top is None else top
    # Nothing is printed before the end, so a bar is in no result's way.
    with progress([*files, *others["reference"]], output or "-"):
        inputs = files or ([STDIN] if text is None else [])
        found = terms(inputs, output or "-", text=text, top=limit, **others)
    if not found:
        click.echo("No term was found.", err=True)
    elif top is None and len(found) == limit:
        click.echo(f"These are the first {limit}: for more, use --top or --output.", err=True)
