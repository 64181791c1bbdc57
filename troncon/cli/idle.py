"""Warnings for options that were given and can have no effect. The run goes on."""

from collections.abc import Iterable
from pathlib import Path

import click
from click.core import ParameterSource

from troncon.api.chunking import Chunker, pipeline_of
from troncon.errors import warn
from troncon.formats import OUTPUT_FORMATS

_FORMAT_OF_SUFFIX = {f".{name}": name for name in OUTPUT_FORMATS} | {
    ".json": "jsonl",
    ".iob": "bio",
    ".conll": "conllu",
    ".xml": "easy",
}


def is_given(name: str) -> bool:
    """Whether the user typed the option that the command receives under this name."""
    return click.get_current_context().get_parameter_source(name) is ParameterSource.COMMANDLINE


def idle(names: str, reason: str) -> None:
    """Say of each of some options, if it was given, that it has no effect for a reason."""
    for option in click.get_current_context().command.params:
        if option.name in names.split() and is_given(option.name or ""):
            warn(f"{option.opts[0]} has no effect {reason}")


def check_suffix(output: str | None) -> None:
    """A name such as `out.jsonl` chooses no format, though its writer surely thinks so."""
    meant = _FORMAT_OF_SUFFIX.get(Path(output or "").suffix.lower(), "brackets")
    if meant != "brackets" and not is_given("format"):
        warn(f"{output}: this is written as brackets, whatever its name: add --format {meant}")


def check_text(text: str | None) -> None:
    if text is not None:
        idle("encoding", "on --text, which is already decoded")


def check_chunker(chunker: Chunker | None, *, is_ranked: bool) -> None:
    """For a command in which the scheme does nothing but choose a grammar and a model."""
    if chunker and not pipeline_of(chunker).has_lattice:
        idle("scheme", "with a CRF, which has its own labels")
    elif is_given("grammar") and is_given("model"):
        idle("scheme", "when --grammar and --model replace both of its parts")
    if not is_ranked:
        idle("model", "in this mode, which ranks nothing: use --mode best")


def check_voters(kinds: Iterable[str], *, reads_files: bool, is_ranked: bool = False) -> None:
    """`kinds` has each voter's: `lattice`, `best`, `spacy:`, `crf:` or `file`."""
    voting = {*kinds, "best"} if is_ranked else set(kinds)
    if "best" not in voting:
        idle("model", "unless best is a voter; a CRF votes as --voter crf:FILE")
    if not voting & {"best", "lattice", "crf:"}:
        idle("lexicon", "unless best, lattice or a CRF is a voter")
    if "file" not in voting:
        idle("voter_format", "when no voter is a file")
        if not reads_files:
            idle("encoding", "when no file is read")
    if not voting & {"file", "spacy:"}:
        idle("projection", "when no voter is a file or a spaCy model")
