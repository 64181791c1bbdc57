"""Chunking text."""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, islice

from troncon.chunker.batch import Batch, batched
from troncon.chunker.document import Document, Sentence
from troncon.chunker.inputs import sentences_of_files, sentences_of_text
from troncon.chunker.pipeline import DEFAULT_MODE, Pipeline
from troncon.files.reading import StrPath


class Chunker:
    """A grammar and a lexicon, ready to chunk. By default, ours for the six EASY groups."""

    def __init__(
        self, *, grammar: StrPath | None = None, lexicon: StrPath | Iterable[StrPath] | None = None
    ) -> None:
        lexicons = [lexicon] if isinstance(lexicon, str | os.PathLike) else lexicon or []
        self._pipeline = Pipeline.load(grammar=grammar, lexicon=lexicons)

    @property
    def labels(self) -> tuple[str, ...]:
        """The labels that the grammar gives."""
        return tuple(self._pipeline.grammar.labels)

    def chunk(self, text: str, *, mode: str = DEFAULT_MODE, lines: bool = False) -> Document:
        """Chunk a text. With `lines`, each non-empty line is one sentence."""
        return next(self.pipe([text], mode=mode, lines=lines))

    def pipe(
        self, texts: Iterable[str], *, mode: str = DEFAULT_MODE, lines: bool = False
    ) -> Iterator[Document]:
        """Chunk many texts lazily and in order, batching short ones together."""
        waiting: deque[tuple[str, int]] = deque()

        def sentences() -> Iterator[Sentence]:
            for text in texts:
                own = list(sentences_of_text(text, lines=lines))
                waiting.append((text, len(own)))
                yield from own

        ready: list[Sentence] = []
        for batch in chain(self._batches(sentences(), mode), [[]]):
            ready += batch
            rest = iter(ready)
            left = len(ready)
            while waiting and waiting[0][1] <= left:
                text, count = waiting.popleft()
                left -= count
                yield Document(text, tuple(islice(rest, count)))
            ready = list(rest)

    def chunk_files(
        self,
        paths: StrPath | Iterable[StrPath],
        *,
        mode: str = DEFAULT_MODE,
        lines: bool = False,
        encoding: str | None = None,
    ) -> Iterator[Sentence]:
        """Stream the chunked sentences of files, gzip files and folders."""
        sentences = sentences_of_files(paths, lines=lines, encoding=encoding)
        return chain.from_iterable(self._batches(sentences, mode))

    def _batches(self, sentences: Iterable[Sentence], mode: str) -> Iterator[Batch]:
        return (self._pipeline.run(group, mode) for group in batched(sentences))


def pipeline_of(chunker: Chunker | None) -> Pipeline:
    """What is inside a chunker, or inside the default one, for our other functions."""
    return (chunker or default_chunker())._pipeline


@cache
def default_chunker() -> Chunker:
    return Chunker()


def chunk(text: str, *, mode: str = DEFAULT_MODE, lines: bool = False) -> Document:
    """Chunk French text into the six EASY groups."""
    return default_chunker().chunk(text, mode=mode, lines=lines)
