"""What `terms` and `search` share: their input, and the format of their output."""

from collections.abc import Iterator
from pathlib import Path

from troncon.documents.batch import batched
from troncon.documents.passages import Passages
from troncon.errors import TronconError, warn
from troncon.files.reading import Paths, StrPath, expand
from troncon.readers.inputs import InputOptions
from troncon.reports.concordance import FORMATS

_FORMAT_OF_SUFFIX = {f".{name}": name for name in FORMATS} | {
    "": "table",
    ".txt": "table",
    ".json": "jsonl",
    ".ndjson": "jsonl",
    ".htm": "html",
}


def inputs_of(files: Paths, text: str | None, jobs: int) -> list[str]:
    if jobs < 1:
        raise TronconError("--jobs takes a number of 1 or more")
    inputs = expand(files)
    if inputs and text is not None:
        raise TronconError("give files or --text, not both")
    if not inputs and text is None:
        raise TronconError("there is nothing to read: give files, or a text as text=")
    return inputs


def batches(inputs: list[str], text: str | None, options: InputOptions) -> Iterator[Passages]:
    passages = options.passages(inputs) if text is None else options.passages_of_text(text)
    return map(Passages, batched(passages))


def format_of(format: str | None, output: StrPath | None) -> str:
    """The format that was asked for, or else the one that the output's name implies."""
    if format is not None and format not in FORMATS:
        raise TronconError(f"unknown format {format!r}: use one of {', '.join(FORMATS)}")
    implied = format or _FORMAT_OF_SUFFIX.get(Path(output or "").suffix.lower())
    if implied is None:
        warn(f"{output}: this is written as a table: for another format, add --format")
    return implied or "table"
