"""Chunking whole corpora, from files to a file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from troncon.api.chunking import Chunker, pipeline_of
from troncon.chunker.document import Sentence
from troncon.chunker.inputs import sentences_of_files
from troncon.chunker.parallel.job import Job, Result, Task, tasks_of
from troncon.errors import TronconError, import_extra
from troncon.files.reading import Paths, StrPath
from troncon.files.writing import write_text


def chunk_files(
    files: Paths,
    output: StrPath | None = None,
    *,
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
    """Do what `troncon chunk` does: chunk files and folders, to a file or to standard output.

    With `paths`, write that many paths of each sentence. `jobs` is a number of processes, and
    `scheduler` the address of a Dask cluster; neither changes the output. With `tagged`, the files
    hold tokens and parts of speech, for a CRF that was trained on given tags.
    """
    job = Job(pipeline_of(chunker), format, mode, probabilities, min_probability, paths)
    sentences: Iterable[Sentence] = sentences_of_files(files, lines=lines, encoding=encoding)
    if tagged:
        from troncon.api.tagged import tagged_input

        sentences = tagged_input(job.pipeline, files, encoding)
    write_chunks(job, sentences, output, jobs, scheduler)


def write_chunks(
    job: Job,
    sentences: Iterable[Sentence],
    output: StrPath | None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> None:
    if jobs < 1 or (job.paths is not None and job.paths < 1):
        raise TronconError("--jobs and --paths take a number of 1 or more")
    if jobs > 1 and scheduler is not None:
        raise TronconError("give --jobs or --scheduler, not both")
    # A run on nothing refuses wrong options and fills the lexicon's cache before any worker starts.
    job.run(Task([], 0))
    if job.mode is None and not job.probabilities and job.min_probability is None:
        job = replace(job, mode=job.pipeline.default_mode)
    results = _results(job, tasks_of(sentences), jobs, scheduler)
    write_text(job.render(results), output)


def _results(job: Job, tasks: Iterable[Task], jobs: int, scheduler: str | None) -> Iterator[Result]:
    if scheduler is not None:
        import_extra("distributed", "dask")
        from troncon.chunker.parallel import cluster

        return cluster.run(job, tasks, scheduler)
    if jobs > 1:
        from troncon.chunker.parallel import processes

        return processes.run(job, tasks, jobs)
    return map(job.run, tasks)
