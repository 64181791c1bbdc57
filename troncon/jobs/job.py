"""What is done to each batch of sentences, wherever it runs."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from math import log10
from typing import NamedTuple, TypeVar

from troncon.chunker.pipeline import Pipeline
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.passages import Passages, size_of
from troncon.formats import writer

_Task = TypeVar("_Task")
_Future = TypeVar("_Future")
_Result = TypeVar("_Result")
#: The text of a batch, ready to write; or its sentences, where they can only be numbered in order.
Result = bytes | list[Sentence]

_LARGEST_COUNT = 10**300  # readers of JSON have no larger number


class Task(NamedTuple):
    sentences: Sequence[Sentence]
    #: How many sentences came before these, if the format numbers them.
    before: int = 0

    @property
    def is_awaited(self) -> bool:
        return isinstance(self.sentences, Passages) and self.sentences.is_awaited


@dataclass(frozen=True)
class Job:
    pipeline: Pipeline
    format: str
    mode: str | None = None
    probabilities: bool = False
    min_probability: float | None = None
    #: If given, this many paths of each sentence are written instead of its chunks.
    paths: int | None = None
    words: bool = False

    @property
    def scale(self) -> float:
        """The size of its batches, beside the usual. Larger ones are faster, if memory allows."""
        if self.format in ("easy", "passage"):
            return 0.5
        asks_more = self.probabilities or self.paths or self.min_probability is not None
        return 2 if (self.mode, self.format) == ("optimal", "brackets") and not asks_more else 1

    def tasks(self, groups: Iterable[Sequence[Sentence]]) -> Iterator[Task]:
        """To count the sentences of passages is to cut them, which is best left to the workers."""
        before, is_numbered = 0, writer(self.format).is_numbered
        for group in groups:
            count = len(group) if is_numbered else 0
            yield Task(group, before)
            before += count

    def primed(self, tasks: Iterable[Task]) -> Iterator[Task]:
        """Load what the first task calls for now, so that workers neither compile nor copy it."""
        rest = iter(tasks)
        first = list(islice(rest, 1))
        self.pipeline.stages(sum(size_of(task.sentences) for task in first))
        return chain(first, rest)

    def run(self, task: Task) -> Result:
        batch = self.pipeline.run(
            task.sentences,
            self.mode,
            probabilities=self.probabilities,
            min_probability=self.min_probability,
        )
        parts = writer(self.format, words=self.words)
        if self.paths is None:
            return parts.body(batch, task.before)
        paths = [path for sentence in batch for path in _paths(sentence, self.paths)]
        if parts.is_numbered:  # their words are found where they are written, if at all
            return [replace(one, chunks=tuple(map(replace, one.chunks))) for one in paths]
        return parts.body(Batch.of(paths).found_by(self.pipeline), 0)

    def render(self, results: Iterable[Result], *, is_plain: bool = False) -> Iterator[bytes]:
        """The pieces of the whole output, from the results of its tasks in order.

        `is_plain` says that the input is plain text.
        """
        parts = writer(self.format, words=self.words, is_plain=is_plain and self.paths is None)

        def bodies() -> Iterator[bytes]:
            before = 0
            for result in results:
                if isinstance(result, bytes):
                    yield result
                else:
                    yield parts.body(Batch.of(result).found_by(self.pipeline), before)
                    before += len(result)

        return parts.framed(bodies())


def _paths(sentence: Sentence, limit: int) -> Iterator[Sentence]:
    """The first paths, each with the number of paths in all if it comes from a lattice."""
    count = sentence.count_paths()
    note = {"path_count": count if count < _LARGEST_COUNT else f"1e{log10(count):.0f}"}
    for path in sentence.paths(limit):
        yield replace(path, notes={**path.notes, **note}) if count > 1 else path


def in_order(
    tasks: Iterable[_Task],
    submit: Callable[[_Task], _Future],
    wait: Callable[[_Future], _Result],
    in_flight: int,
) -> Iterator[_Result]:
    """Results in the order of their tasks, reading no further ahead than workers can use."""
    futures: deque[_Future] = deque()
    for task in tasks:
        futures.append(submit(task))
        is_awaited = isinstance(task, Task) and task.is_awaited  # the next may never come
        while len(futures) >= (1 if is_awaited else in_flight):
            yield wait(futures.popleft())
    while futures:
        yield wait(futures.popleft())
