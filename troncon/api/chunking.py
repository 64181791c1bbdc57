"""Chunking text."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from troncon.chunker.pipeline import Pipeline, Selection
from troncon.crf import is_crf
from troncon.documents.batch import Batch, batched
from troncon.documents.document import Document, Sentence
from troncon.files.reading import Paths, StrPath, one_or_many
from troncon.readers.inputs import sentences_of_files, sentences_of_text

_defaults = threading.local()


class Chunker:
    """A grammar, a lexicon and a model, ready to chunk. Give each thread its own.

    `scheme` chooses among our grammars and their models: `easy`, `np` or `ftb`. `grammar` and
    `model` replace those with files of your own, and `lexicon` adds the entries of some files.
    """

    def __init__(
        self,
        *,
        scheme: str = "easy",
        grammar: StrPath | None = None,
        lexicon: Paths | None = None,
        model: StrPath | None = None,
    ) -> None:
        self._pipeline = _pipeline_class(model).load(
            scheme=scheme, grammar=grammar, lexicon=one_or_many(lexicon), model=model
        )

    @property
    def labels(self) -> tuple[str, ...]:
        """The labels that the grammar gives, or else the CRF."""
        return tuple(self._pipeline.labels)

    def chunk(
        self,
        text: str,
        mode: str | None = None,
        *,
        lines: bool = False,
        probabilities: bool = False,
        min_probability: float | None = None,
    ) -> Document:
        """Chunk a text. See `troncon.chunk`."""
        selection = self._pipeline.selection(mode, probabilities, min_probability)
        return next(self._documents([text], selection, lines))

    def pipe(
        self,
        texts: Iterable[str],
        mode: str | None = None,
        *,
        lines: bool = False,
        probabilities: bool = False,
        min_probability: float | None = None,
    ) -> Iterator[Document]:
        """Chunk many texts lazily and in order, batching short ones together."""
        if isinstance(texts, str):
            raise TypeError("pipe takes several texts: for one, use chunk")
        selection = self._pipeline.selection(mode, probabilities, min_probability)
        return self._documents(texts, selection, lines)

    def _documents(
        self, texts: Iterable[str], selection: Selection, lines: bool
    ) -> Iterator[Document]:
        waiting: deque[tuple[str, int]] = deque()

        def sentences() -> Iterator[Sentence]:
            for text in texts:
                own = list(sentences_of_text(text, lines=lines))
                waiting.append((text, len(own)))
                yield from own

        ready: list[Sentence] = []
        for batch in chain[Iterable[Sentence]](self._batches(sentences(), selection), [[]]):
            ready += batch
            rest, left = iter(ready), len(ready)
            while waiting and waiting[0][1] <= left:
                text, count = waiting.popleft()
                left -= count
                yield Document(text, tuple(islice(rest, count)))
            ready = list(rest)

    def stream(
        self,
        files: Paths,
        mode: str | None = None,
        *,
        lines: bool = False,
        probabilities: bool = False,
        min_probability: float | None = None,
        encoding: str | None = None,
    ) -> Iterator[Sentence]:
        """Stream the chunked sentences of files, gzip files and folders."""
        selection = self._pipeline.selection(mode, probabilities, min_probability)
        sentences = sentences_of_files(files, lines=lines, encoding=encoding)
        return chain.from_iterable(self._batches(sentences, selection))

    def _batches(self, sentences: Iterable[Sentence], selection: Selection) -> Iterator[Batch]:
        return (self._pipeline.select(group, selection) for group in batched(sentences))


def _pipeline_class(model: StrPath | None) -> type[Pipeline]:
    if model is None or not is_crf(model):
        return Pipeline
    from troncon.crf.pipeline import CrfPipeline  # seldom needed, and slow to import

    return CrfPipeline


def pipeline_of(chunker: Chunker | None) -> Pipeline:
    """What is inside a chunker, or inside the default one, for our other functions."""
    return (chunker or default_chunker())._pipeline


def default_chunker() -> Chunker:
    """One per thread, since a chunker's caches are not locked."""
    if not hasattr(_defaults, "chunker"):
        _defaults.chunker = Chunker()
    chunker: Chunker = _defaults.chunker
    return chunker


def chunk(
    text: str,
    mode: str | None = None,
    *,
    lines: bool = False,
    probabilities: bool = False,
    min_probability: float | None = None,
) -> Document:
    """Chunk French text into the six EASY groups.

    `mode` is `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`. With
    `lines`, each non-empty line is one sentence. Chunks have a `confidence` in `best`, and with
    `probabilities` in any mode. `min_probability` keeps the chunks of the mode that reach it; with
    `best`, every chunk that does, on the best path or not.
    """
    return default_chunker().chunk(
        text, mode, lines=lines, probabilities=probabilities, min_probability=min_probability
    )
