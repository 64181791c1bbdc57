"""Chunking text."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from troncon.api.arguments import checked
from troncon.chunker.pipeline import Pipeline, Selection
from troncon.crf import is_crf
from troncon.documents.batch import Batch, batched
from troncon.documents.document import Document, Sentence
from troncon.files.reading import Paths, StrPath, one_or_many
from troncon.readers.inputs import sentences_of_files, sentences_of_text

_defaults = threading.local()


class Chunker:
    """A grammar, a lexicon and a model, ready to chunk. Threads may share one.

    Args:
        scheme: Which of our grammars and models to use: `easy`, `np` or `ftb`.
        grammar: A grammar file, in place of the scheme's.
        lexicon: Files of entries to add to ours.
        model: A ranker or a CRF from `train`, in place of the scheme's model.

    Raises:
        TronconError: If a file cannot be read, or the model does not fit the grammar.
    """

    @checked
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

    @checked
    def chunk(
        self,
        text: str,
        mode: str | None = None,
        *,
        lines: bool = False,
        probabilities: bool = False,
        min_probability: float | None = None,
    ) -> Document:
        """Chunk a text, as `troncon.chunk` does.

        Args:
            text: French, of any length.
            mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
            lines: Make each non-empty line one sentence.
            probabilities: Give each chunk a `confidence` in any mode, as `best` does.
            min_probability: Keep the chunks of the mode that reach it; with `best`, every
                chunk that does, on the best path or not.

        Returns:
            The text's sentences, with their chunks.

        Raises:
            TronconError: If an option is wrong, or a sentence is too long.
        """
        selection = self._pipeline.selection(mode, probabilities, min_probability)
        return next(self._documents([text], selection, lines))

    @checked
    def pipe(
        self,
        texts: Iterable[str],
        mode: str | None = None,
        *,
        lines: bool = False,
        probabilities: bool = False,
        min_probability: float | None = None,
    ) -> Iterator[Document]:
        """Chunk many texts lazily and in order, batching short ones together.

        Args:
            texts: Any iterable of strings.
            mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
            lines: Make each non-empty line one sentence.
            probabilities: Give each chunk a `confidence` in any mode, as `best` does.
            min_probability: Keep the chunks of the mode that reach it; with `best`, every chunk
                that does, on the best path or not.

        Returns:
            A document for each text.

        Raises:
            TronconError: If an option is wrong, or a sentence is too long.
        """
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

    @checked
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
        """Chunk files lazily, in flat memory.

        Args:
            files: Files and folders, gzipped or not. `-` is standard input.
            mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
            lines: Make each non-empty line one sentence.
            probabilities: Give each chunk a `confidence` in any mode, as `best` does.
            min_probability: Keep the chunks of the mode that reach it; with `best`, every chunk
                that does, on the best path or not.
            encoding: That of the files, if it is not detected.

        Returns:
            The sentences of each file in turn, with their chunks.

        Raises:
            TronconError: If an option is wrong, or a file cannot be read.
        """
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


def files_of(chunker: Chunker | None) -> Sequence[Path]:
    """What a caller's chunker was loaded from."""
    return chunker._pipeline.files if chunker else ()


def default_chunker() -> Chunker:
    """One per thread, so that threads do not wait for one another."""
    if not hasattr(_defaults, "chunker"):
        _defaults.chunker = Chunker()
    chunker: Chunker = _defaults.chunker
    return chunker


@checked
def chunk(
    text: str,
    mode: str | None = None,
    *,
    lines: bool = False,
    probabilities: bool = False,
    min_probability: float | None = None,
) -> Document:
    """Chunk French text into the six EASY groups.

    Args:
        text: French, of any length.
        mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
        lines: Make each non-empty line one sentence.
        probabilities: Give each chunk a `confidence` in any mode, as `best` does.
        min_probability: Keep the chunks of the mode that reach it; with `best`, every chunk
            that does, on the best path or not.

    Returns:
        The text's sentences, with their chunks.

    Raises:
        TronconError: If an option is wrong, or a sentence is too long.
    """
    return default_chunker().chunk(
        text, mode, lines=lines, probabilities=probabilities, min_probability=min_probability
    )
