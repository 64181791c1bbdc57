"""The text of a conversion. With several cores, workers parse pieces, then render batches."""

import re
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from itertools import chain, filterfalse
from typing import Any, NamedTuple

from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.sealed import unsealed
from troncon.documents.unparsed import is_gap
from troncon.files.reading import source_name
from troncon.formats import render, writer
from troncon.projection.pieces import read_spread
from troncon.projection.sources import Reader, without_failures

_SENT_ID = re.compile(r"^#\s*sent_id\s*=(.*)", re.MULTILINE)
#: The formats that are never read back, so that nothing else can lead from a chunk to its tree.
_TABLES = ("csv", "vrt")


class _Conversion(NamedTuple):
    reader: Reader
    format: str
    words: bool


class _Rendering(NamedTuple):
    #: Sealed.
    sentences: list[Any]
    before: int

    def __call__(self, conversion: _Conversion) -> bytes:
        sentences = list(_identified(without_failures(unsealed(self.sentences)), conversion.format))
        parts = writer(conversion.format, words=conversion.words)
        return parts.body(sentences, self.before)


def converted(
    reader: Reader, files: list[str], format: str, words: bool, jobs: int
) -> Generator[str | bytes, None, None]:
    """The pieces of the output, which do not depend on the number of jobs."""
    if jobs == 1:
        sentences = _identified(chain.from_iterable(map(reader.read, files)), format)
        yield from render(batched(_unnamed(sentences, files)), format, words=words)
    else:
        yield from _in_processes(_Conversion(reader, format, words), files, jobs)
    reader.report_unused()


def _in_processes(conversion: _Conversion, files: list[str], jobs: int) -> Iterator[str | bytes]:
    from troncon.jobs.calls import Calls

    parts = writer(conversion.format, words=conversion.words)
    with Calls(conversion) as calls:
        calls.start(jobs)
        sentences = filterfalse(is_gap, read_spread(conversion.reader, files, None, calls.map))
        yield from parts.framed(calls.map(_renderings(_unnamed(sentences, files))))


def _unnamed(sentences: Iterable[Any], files: list[str]) -> Iterable[Any]:
    """The name of an only file tells no sentence from another."""
    if len(files) != 1:
        return sentences
    name = source_name(files[0])
    return (replace(one, source=None) if one.source == name else one for one in sentences)


def _identified(sentences: Iterable[Sentence], format: str) -> Iterable[Sentence]:
    return map(_with_sent_id, sentences) if format in _TABLES else sentences


def _with_sent_id(sentence: Sentence) -> Sentence:
    if found := sentence.origin and _SENT_ID.search(sentence.origin.tree or ""):
        return replace(sentence, notes={"sent_id": found[1].strip(), **sentence.notes})
    return sentence


def _renderings(sentences: Iterable[Any]) -> Iterator[_Rendering]:
    before = 0
    for batch in batched(sentences):
        yield _Rendering(batch, before)
        before += len(batch)
