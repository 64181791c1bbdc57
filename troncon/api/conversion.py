"""Reading, writing and converting files of chunks."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain

from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.tokens import refusal
from troncon.evaluation.gold import stored_files
from troncon.files.reading import Paths, StrPath, source_name
from troncon.files.writing import write_text
from troncon.formats import render
from troncon.formats.building import Malformed, read_chunk
from troncon.projection.sources import Reader


def read(
    files: Paths,
    *,
    format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Iterator[Sentence]:
    """Stream the chunked sentences of files and folders. `-` is standard input.

    The format of each file is detected unless it is given. Other parsers' analyses are projected
    to chunks, by our rules or those of `projection`. `labels` renames labels, or drops those that
    it maps to `O`.
    """
    reader = Reader(format=format, projection=projection, labels=labels, encoding=encoding)
    return chain.from_iterable(map(reader.read, stored_files(files)))


def write(
    sentences: Iterable[Sentence], output: StrPath | None = None, *, format: str = "brackets"
) -> None:
    """Write a document or any sentences to a file, whole or not at all, or to standard output."""
    write_text(render(batched(map(_checked, sentences)), format), output)


def convert(
    files: Paths,
    output: StrPath | None = None,
    *,
    format: str = "brackets",
    input_format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> None:
    """Write in one format all that `read` finds in some files."""
    files = stored_files(files)
    sentences = read(
        files, format=input_format, projection=projection, labels=labels, encoding=encoding
    )
    if len(files) == 1:  # then its name tells no sentence from another
        name = source_name(files[0])
        sentences = (replace(one, source=None) if one.source == name else one for one in sentences)
    write_text(render(batched(sentences), format), output)


def _checked(sentence: Sentence) -> Sentence:
    """A caller's sentence, provided that what we write of it can be read back."""
    try:
        for chunk in sentence.chunks:
            details = {"head_span": chunk.head_span}
            read_chunk(sentence.text, chunk.start, chunk.end, chunk.label, details)
    except Malformed as fault:
        raise refusal(sentence, f"cannot be written: {fault}") from None
    return sentence
