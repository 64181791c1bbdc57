"""Options that mean the same in every command, and what they stand for."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any

import click

from troncon.api.chunking import Chunker
from troncon.chunker.analysis import MODES
from troncon.documents.document import Sentence
from troncon.files.reading import STDIN
from troncon.formats import OUTPUT_FORMATS
from troncon.grammars.grammar import SCHEMES
from troncon.readers.inputs import InputOptions
from troncon.readers.kinds import KINDS


def _decoded(_: click.Context, __: click.Parameter, text: str | None) -> str | None:
    if text and any("\ud800" <= character <= "\udfff" for character in text):
        raise click.BadParameter("it is not valid UTF-8: put it in a file and use --encoding")
    return text


files = click.argument("files", nargs=-1, metavar="[FILE]...", type=click.Path(readable=False))
text = click.option(
    "--text", metavar="TEXT", callback=_decoded, help="Read this text instead of files."
)
lines = click.option("--lines", is_flag=True, help="Make each non-empty line one sentence.")
encoding = click.option(
    "--encoding", metavar="NAME", help="The input's encoding, if it is not detected."
)
_document_format = click.option(
    "--input-format",
    "document_format",
    type=click.Choice(KINDS, case_sensitive=False),
    metavar="KIND",
    help=f"The kind of document, if its suffix does not say: {', '.join(KINDS)}.",
)
_column = click.option(
    "--column", metavar="NAME", help="In a table, the column or field that holds the text."
)
output = click.option(
    "--output", "-o", metavar="FILE", help="Write to this file instead of standard output."
)
format = click.option(
    "--format",
    "-f",
    type=click.Choice(OUTPUT_FORMATS, case_sensitive=False),
    default="brackets",
    show_default=True,
    help="The format to write.",
)
words = click.option(
    "--words",
    is_flag=True,
    help="Add each word's lemma, part of speech and features, in jsonl, csv or conllu.",
)
mode = click.option(
    "--mode",
    "-m",
    type=click.Choice(MODES, case_sensitive=False),
    help="Which matches to keep.  [default: best]",
)
jobs = click.option(
    "--jobs", "-j", type=click.IntRange(1, 1024), default=1, metavar="N", help="Use N cores."
)
min_probability = click.option(
    "--min-probability",
    type=click.FloatRange(0, 1),
    metavar="P",
    help="Keep the chunks that are at least this probable.",
)


def chunker(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that make a chunker. The command gets `chunker`, None for the default."""

    @click.option(
        "--scheme",
        type=click.Choice(list(SCHEMES), case_sensitive=False),
        help="Which of our grammars and models to use.  [default: easy]",
    )
    @click.option("--grammar", metavar="FILE", help="Use this grammar instead of ours.")
    @click.option("--lexicon", metavar="FILE", multiple=True, help="Add the entries of this file.")
    @click.option("--model", metavar="FILE", help="Rank with this model, from troncon train.")
    @functools.wraps(command)
    def with_chunker(**values: Any) -> None:
        own = {name: values.pop(name) for name in ("scheme", "grammar", "lexicon", "model")}
        given = {name: value for name, value in own.items() if value not in (None, ())}
        command(chunker=Chunker(**given) if given else None, **values)

    return with_chunker


def input_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that say how to read text. The command gets the fields of `InputOptions`."""
    for option in (_column, _document_format, encoding, lines):
        command = option(command)
    return command


def sentences(
    files: Sequence[str], text: str | None, values: Mapping[str, Any]
) -> Iterator[Sentence]:
    """The raw input of a command: its --text, its files, or else standard input.

    `values` holds those of `input_options`, among others.
    """
    options = InputOptions(**{field.name: values[field.name] for field in fields(InputOptions)})
    if text is None:
        return options.sentences(files or [STDIN])
    if files:
        raise click.UsageError("give files or --text, not both")
    return options.sentences_of_text(text)
