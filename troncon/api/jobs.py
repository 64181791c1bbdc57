"""Chunking whole corpora, from files to a file."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from troncon.api.chunking import Chunker, pipeline_of
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.passages import Passages
from troncon.errors import TronconError, error_at, import_extra
from troncon.files.reading import STDIN, Paths, StrPath, expand
from troncon.files.writing import write_text
from troncon.jobs.job import Job, Result, Task
from troncon.readers.inputs import passages_of_files, passages_of_text


def chunk_files(
    files: Paths = (),
    output: StrPath | None = None,
    *,
    text: str | None = None,
    mode: str | None = None,
    format: str = "brackets",
    lines: bool = False,
    tagged: bool = False,
    encoding: str | None = None,
    probabilities: bool = False,
    min_probability: float | None = None,
    paths: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    chunker: Chunker | None = None,
) -> None:
    """Do what `troncon chunk` does: chunk files, folders or a text, to a file or standard output.

    With `paths`, write that many paths of each sentence. `jobs` is a number of processes, and
    `scheduler` the address of a Dask cluster; neither changes the output. With `tagged`, the files
    hold tokens and parts of speech, for a CRF that was trained on given tags.
    """
    if jobs < 1 or (paths is not None and paths < 1):
        raise TronconError("--jobs and --paths take a number of 1 or more")
    if jobs > 1 and scheduler is not None:
        raise TronconError("give --jobs or --scheduler, not both")
    job = Job(pipeline_of(chunker), format, mode, probabilities, min_probability, paths)
    inputs = expand(files)
    _check_apart(inputs, output)
    groups: Iterable[Sequence[Sentence]]
    if text is not None:
        if inputs or tagged:
            raise TronconError("give files or --text, not both; --tagged reads only files")
        groups = map(Passages, batched(passages_of_text(text, lines=lines)))
    elif tagged:
        from troncon.crf.tagged import tagged_input

        groups = batched(tagged_input(job.pipeline, inputs, encoding))
    else:
        groups = map(Passages, batched(passages_of_files(inputs, lines=lines, encoding=encoding)))
    # A run on nothing refuses wrong options and fills the lexicon's cache before any worker starts.
    job.run(Task([]))
    write_text(job.render(_results(job, job.tasks(groups), jobs, scheduler)), output)


def _check_apart(inputs: list[str], output: StrPath | None) -> None:
    if output is not None and Path(output).resolve() in {
        Path(file).resolve() for file in inputs if file != STDIN
    }:
        raise error_at(output, None, "this is also an input: write the chunks elsewhere")


def _results(job: Job, tasks: Iterable[Task], jobs: int, scheduler: str | None) -> Iterator[Result]:
    if scheduler is not None:
        import_extra("distributed", "dask")
        from troncon.jobs import cluster

        return cluster.run(job, tasks, scheduler)
    if jobs > 1:
        from troncon.jobs import processes

        return processes.run(job, tasks, jobs)
    return map(job.run, tasks)
