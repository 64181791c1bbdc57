"""Chunking text."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal, TypedDict, TypeVar, Unpack, overload

from troncon.api.arguments import checked, wrong_kind
from troncon.chunker.pipeline import Pipeline, Selection
from troncon.crf import is_crf
from troncon.documents.batch import Batch, batched
from troncon.documents.document import Document, Sentence
from troncon.documents.passages import Passages
from troncon.files.reading import Paths, StrPath, one_or_many
from troncon.readers.inputs import InputOptions

_Context = TypeVar("_Context")
_defaults = threading.local()


class _PipeOptions(TypedDict, total=False):
    lines: bool
    probabilities: bool
    min_probability: float | None
    document_format: str | None
    column: str | None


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
        document_format: str | None = None,
        column: str | None = None,
    ) -> Document:
        """Chunk a text, as `troncon.chunk` does.

        Args:
            text: French, of any length.
            mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
            lines: Make each non-empty line one sentence.
            probabilities: Give each chunk a `confidence` in any mode, as `best` does.
            min_probability: Keep the chunks of the mode that reach it; with `best`, every
                chunk that does, on the best path or not.
            document_format: The kind of text, such as `html` or `markdown`, if it is not plain.
            column: In a table, the column or field that holds the text.

        Returns:
            The text's sentences, with their chunks.

        Raises:
            TronconError: If an option is wrong, or a sentence is too long.
        """
        selection = self._pipeline.selection(mode, probabilities, min_probability)
        options = InputOptions(lines, None, document_format, column)
        return next(self._documents([text], selection, options))

    @overload
    def pipe(
        self,
        texts: Iterable[str],
        mode: str | None = None,
        *,
        as_tuples: Literal[False] = False,
        **options: Unpack[_PipeOptions],
    ) -> Iterator[Document]: ...
    @overload
    def pipe(
        self,
        texts: Iterable[tuple[str, _Context]],
        mode: str | None = None,
        *,
        as_tuples: Literal[True],
        **options: Unpack[_PipeOptions],
    ) -> Iterator[tuple[Document, _Context]]: ...
    @checked
    def pipe(
        self,
        texts: Iterable[str] | Iterable[Sequence[Any]],
        mode: str | None = None,
        *,
        lines: bool = False,
        probabilities: bool = False,
        min_probability: float | None = None,
        document_format: str | None = None,
        column: str | None = None,
        as_tuples: bool = False,
    ) -> Iterator[Document] | Iterator[tuple[Document, Any]]:
        """Chunk many texts lazily and in order, batching short ones together.

        Args:
            texts: Any iterable of strings.
            mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
            lines: Make each non-empty line one sentence.
            probabilities: Give each chunk a `confidence` in any mode, as `best` does.
            min_probability: Keep the chunks of the mode that reach it; with `best`, every chunk
                that does, on the best path or not.
            document_format: The kind of text, such as `html` or `markdown`, if it is not plain.
            column: In a table, the column or field that holds the text.
            as_tuples: Take pairs of a text and any context, such as its identifier.

        Returns:
            A document for each text; with `as_tuples`, pairs of a document and its context.

        Raises:
            TronconError: If an option is wrong, or a sentence is too long.
        """
        selection = self._pipeline.selection(mode, probabilities, min_probability)
        options = InputOptions(lines, None, document_format, column)
        contexts: deque[Any] = deque()
        bare = _texts(texts, contexts if as_tuples else None)
        documents = self._documents(bare, selection, options)
        return ((one, contexts.popleft()) for one in documents) if as_tuples else documents

    def _documents(
        self, texts: Iterable[str], selection: Selection, options: InputOptions
    ) -> Iterator[Document]:
        waiting: deque[tuple[str, int]] = deque()

        def sentences() -> Iterator[Sentence]:
            for text in texts:
                own = list(options.sentences_of_text(text))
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
        document_format: str | None = None,
        column: str | None = None,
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
            document_format: The kind of every file, such as `html`. With None, suffixes decide.
            column: In a table, the column or field that holds the text.

        Returns:
            The sentences of each file in turn, with their chunks.

        Raises:
            TronconError: If an option is wrong, or a file cannot be read.
        """
        selection = self._pipeline.selection(mode, probabilities, min_probability)
        passages = InputOptions(lines, encoding, document_format, column).passages(files)
        # The sentence that a caller holds keeps its batch alive while the next is made.
        groups = map(Passages, batched(passages, scale=2 / 3))
        return chain.from_iterable(self._pipeline.select(group, selection) for group in groups)

    def _batches(self, sentences: Iterable[Sentence], selection: Selection) -> Iterator[Batch]:
        return (self._pipeline.select(group, selection) for group in batched(sentences))


def _texts(items: Iterable[Any], contexts: deque[Any] | None) -> Iterator[str]:
    """The texts of `pipe`. With `contexts`, they come in pairs, whose second halves go there."""
    for item in items:
        is_pair = isinstance(item, tuple | list) and len(item) == 2
        if is_pair != (contexts is not None):
            raise TypeError("pipe: give (text, context) pairs with as_tuples=True, or else texts")
        text = item[0] if is_pair else item
        if not isinstance(text, str):
            raise wrong_kind("Chunker.pipe", "texts", [text])
        if contexts is not None:
            contexts.append(item[1])
        yield text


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
    document_format: str | None = None,
    column: str | None = None,
) -> Document:
    """Chunk French text into the six EASY groups.

    Args:
        text: French, of any length.
        mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
        lines: Make each non-empty line one sentence.
        probabilities: Give each chunk a `confidence` in any mode, as `best` does.
        min_probability: Keep the chunks of the mode that reach it; with `best`, every chunk
            that does, on the best path or not.
        document_format: The kind of text, such as `html` or `markdown`, if it is not plain.
        column: In a table, the column or field that holds the text.

    Returns:
        The text's sentences, with their chunks.

    Raises:
        TronconError: If an option is wrong, or a sentence is too long.
    """
    return default_chunker().chunk(
        text,
        mode,
        lines=lines,
        probabilities=probabilities,
        min_probability=min_probability,
        document_format=document_format,
        column=column,
    )
