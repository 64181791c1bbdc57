"""Reading, writing and converting files of chunks."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from functools import partial
from itertools import chain

from troncon.api.arguments import check_jobs, checked, wrong_kind
from troncon.api.converting import converted
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.tokens import refusal
from troncon.evaluation.gold import stored_files
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath, listed
from troncon.files.writing import write_text
from troncon.formats import FORMATS, check_words, render
from troncon.formats.bio_columns import Layout
from troncon.formats.building import Malformed, read_chunk
from troncon.formats.rewriting import is_annotated_in_place, survives
from troncon.projection.sources import Reader


@checked
def read(
    files: Paths,
    *,
    format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
    layout: Layout | None = None,
) -> Iterator[Sentence]:
    """Read files of chunks lazily. Other parsers' analyses are projected to chunks.

    Args:
        files: Files and folders, gzipped or not. `-` is standard input.
        format: That of the files, if it is not detected.
        projection: Files of rules that project other parsers' analyses, in place of ours.
        labels: Renames labels as they are read, or drops those that it maps to `O`.
        encoding: That of the files, if it is not detected.
        layout: For files of BIO tags, the columns of the `word`, its `tag` and its `chunk`, where
            they are not detected: a number from 1, or a name in the header.

    Returns:
        The sentences of each file in turn.

    Raises:
        TronconError: If an option is wrong, or a file cannot be read.
    """
    reader = Reader(
        format=format, projection=projection, labels=labels, encoding=encoding, layout=layout
    )
    return reader.reporting(chain.from_iterable(map(reader.read, stored_files(files))))


@checked
def write(
    sentences: Iterable[Sentence],
    output: StrPath | None = None,
    *,
    format: str = "brackets",
    words: bool = False,
) -> None:
    """Write chunked sentences.

    Args:
        sentences: A document, or any sentences.
        output: The file to write, whole or not at all. None is standard output.
        format: `brackets`, `jsonl`, `bio`, `conllu`, `easy`, `passage`, `csv` or `vrt`.
        words: Add lemmas, parts of speech and features, in `jsonl`, `csv` or `conllu`.

    Raises:
        TronconError: If the format cannot hold a sentence, or the output cannot be written, or
            the sentences are being read from it and it holds more than they do.
    """
    check_words(format, words)
    with guarding(output, may_rewrite=partial(survives, format=format)):
        write_text(render(batched(map(_checked, sentences)), format, words=words), output)


@checked
def convert(
    files: Paths,
    output: StrPath | None = None,
    *,
    format: str = "brackets",
    input_format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
    words: bool = False,
    layout: Layout | None = None,
    jobs: int = 1,
) -> None:
    """Write in one format all that `read` finds in some files.

    A file of chunks may be its own output, if the result keeps all that it held. CoNLL-U
    written as `conllu` is annotated in place: only MISC changes.

    Args:
        files: Files and folders, gzipped or not. `-` is standard input.
        output: The file to write, whole or not at all. None is standard output.
        format: `brackets`, `jsonl`, `bio`, `conllu`, `easy`, `passage`, `csv` or `vrt`.
        input_format: That of the files, if it is not detected.
        projection: Files of rules that project other parsers' analyses, in place of ours.
        labels: Renames labels as they are read, or drops those that it maps to `O`.
        encoding: That of the files, if it is not detected.
        words: Add lemmas, parts of speech and features, in `jsonl`, `csv` or `conllu`.
        layout: For files of BIO tags, the columns of the `word`, its `tag` and its `chunk`, where
            they are not detected: a number from 1, or a name in the header.
        jobs: The number of processes. It does not change the output.

    Raises:
        TronconError: If an option is wrong, a file cannot be read or written, or the output is
            one of the inputs.
    """
    check_words(format, words)
    check_jobs(jobs)
    files, projection = stored_files(files), listed(projection)

    def may_rewrite(path: str) -> bool:
        if format == "conllu" and is_annotated_in_place(path, encoding):
            # The older CoNLL-X has the same shape, but its last column is no MISC.
            read_as = Reader(format=input_format, encoding=encoding).open(path)[1]
            return read_as in ("ud", "conllu")
        # Two labels made one, or one dropped, cannot be told apart again.
        is_as_stored = not (projection or layout) and input_format in (None, *FORMATS)
        targets = [label.upper() for label in (labels or {}).values()]
        keeps_labels = len(set(targets) - {"", "O"}) == len(targets)
        return is_as_stored and keeps_labels and survives(path, format, encoding)

    with guarding(output, files, projection, may_rewrite=may_rewrite):
        reader = Reader(
            format=input_format,
            projection=projection,
            labels=labels,
            encoding=encoding,
            layout=layout,
        )
        with closing(converted(reader, files, format, words, jobs)) as pieces:
            write_text(pieces, output)


def _checked(sentence: Sentence) -> Sentence:
    """A caller's sentence, provided that what we write of it can be read back."""
    if not isinstance(sentence, Sentence):
        raise wrong_kind("write", "sentences", [sentence])
    try:
        for chunk in sentence.chunks:
            details = {"head_span": chunk.head_span}
            read_chunk(sentence.text, chunk.start, chunk.end, chunk.label, details)
    except Malformed as fault:
        raise refusal(sentence, f"cannot be written: {fault}") from None
    return sentence
