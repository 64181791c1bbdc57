import json
from typing import Any

import click

from troncon.api.chunking import Chunker, files_of
from troncon.api.exploration import PAGE_SAMPLE, PICTURE_SAMPLE, explore
from troncon.api.pictures import MIN_WIDTH, is_svg
from troncon.cli import idle, options, report_options
from troncon.cli.many import taking_many
from troncon.cli.progress import progress
from troncon.files.guard import guarding
from troncon.files.reading import STDIN
from troncon.files.writing import write_text
from troncon.pictures.svg import DEFAULT_WIDTH
from troncon.reports.summary import summary
from troncon.reports.terminal import paint_for


@click.command("explore", cls=taking_many("--gold"))
@options.files
@options.text
@options.input_options
@click.option(
    "--gold", metavar="FILE...", multiple=True, help="Score each mode against these chunks."
)
@click.option(
    "--output",
    "-o",
    metavar="FILE",
    help="Also write an HTML page, or a picture if the name ends in .svg.",
)
@report_options.mode
@click.option(
    "--sample",
    type=click.IntRange(1),
    metavar="N",
    help=f"Draw N sentences.  [default: {PAGE_SAMPLE}, or {PICTURE_SAMPLE} in a picture]",
)
@click.option(
    "--width",
    type=click.IntRange(MIN_WIDTH),
    default=DEFAULT_WIDTH,
    show_default=True,
    metavar="PIXELS",
    help="Where the lines of a picture break.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of tables.")
@options.chunker
def command(
    files: tuple[str, ...],
    text: str | None,
    gold: tuple[str, ...],
    output: str | None,
    as_json: bool,
    **others: Any,
) -> None:
    """Show where a corpus stays ambiguous: in each mode, by kind, and sentence by sentence.

    Gold holds its own text, so --gold needs no other input.

    \b
    Examples:
      troncon explore corpus/ --output report.html
      troncon explore --gold gold/*.xml --output report.html
      troncon explore --text "La petite brise la glace." --output lattice.svg
    """
    if not (files or gold) and text is None:
        files = (STDIN,)
    _check_options(files, gold, output, others["chunker"])
    printing = guarding(None, files, gold, files_of(others["chunker"]))
    # Nothing is printed before the end, so a bar is in no result's way.
    with printing, progress(files, output or "-"):
        findings = explore(
            files or None,
            text=None if text is None else options.sentences(files, text, others),
            gold=gold or None,
            output=output,
            **others,
        )
    if output == "-":
        return
    if as_json:
        write_text([json.dumps(findings.to_dict(), ensure_ascii=False, indent=2), "\n"])
    else:
        write_text(f"{line}\n" for line in summary(findings, paint_for(None)))


def _check_options(
    files: tuple[str, ...], gold: tuple[str, ...], output: str | None, chunker: Chunker | None
) -> None:
    idle.check_chunker(chunker, is_ranked=True)
    if not files:
        idle.idle("encoding", "when no file of text is read")
    if not (files or idle.is_given("text")):
        idle.idle("document_format column", "when no text is given beside the gold")
    if gold:
        idle.idle("lines", "with --gold, which says where sentences end")
    if output is None:
        idle.idle("mode sample width", "on the tables: add --output FILE for a page or a picture")
    elif not is_svg(output):
        idle.idle("width", "on a page: it is for an --output that ends in .svg")
    if output == "-":
        idle.idle("as_json", "when the page goes to standard output")
