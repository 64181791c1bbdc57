"""Chunking whole corpora, from files to a file."""

from collections.abc import Iterable, Iterator, Sequence

from troncon.api.arguments import checked
from troncon.api.chunking import Chunker, files_of, pipeline_of
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.passages import Passages
from troncon.errors import TronconError, import_extra
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath, expand
from troncon.files.writing import write_text
from troncon.formats import check_words
from troncon.jobs.job import Job, Result, Task
from troncon.readers.inputs import InputOptions


@checked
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
    document_format: str | None = None,
    column: str | None = None,
    words: bool = False,
) -> None:
    """Do what `troncon chunk` does: chunk files or a text, to a file or standard output.

    Args:
        files: Files and folders, gzipped or not. `-` is standard input.
        output: The file to write, whole or not at all. None is standard output.
        text: A text to chunk instead of files.
        mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
        format: `brackets`, `jsonl`, `bio`, `conllu`, `easy`, `passage`, `csv` or `vrt`.
        lines: Make each non-empty line one sentence.
        tagged: The files hold tokens and parts of speech, for a CRF trained on given tags.
        encoding: That of the files, if it is not detected.
        probabilities: Give each chunk a `confidence` in any mode, as `best` does.
        min_probability: Keep the chunks of the mode that reach it; with `best`, every chunk
            that does, on the best path or not.
        paths: Write this many paths of each sentence, likeliest first.
        jobs: How many processes to use. The output is the same.
        scheduler: The address of a Dask cluster to use instead.
        chunker: One with another scheme, grammar, lexicon or model than the default.
        document_format: The kind of every document, such as `html`. With None, suffixes decide.
        column: In a table, the column or field that holds the text.
        words: Add lemmas, parts of speech and features, in `jsonl`, `csv` or `conllu`.

    Raises:
        TronconError: If an option is wrong, a file cannot be read or written, or the output is
            one of the inputs.
    """
    if jobs < 1 or (paths is not None and paths < 1):
        raise TronconError("--jobs and --paths take a number of 1 or more")
    if jobs > 1 and scheduler is not None:
        raise TronconError("give --jobs or --scheduler, not both")
    check_words(format, words)
    job = Job(pipeline_of(chunker), format, mode, probabilities, min_probability, paths, words)
    options = InputOptions(lines, encoding, document_format, column)
    inputs = expand(files)
    groups: Iterable[Sequence[Sentence]]
    if text is not None:
        if inputs or tagged:
            raise TronconError("give files or --text, not both; --tagged reads only files")
        groups = map(Passages, batched(options.passages_of_text(text)))
    elif tagged:
        from troncon.crf.tagged import tagged_input

        groups = batched(tagged_input(job.pipeline, inputs, encoding))
    else:
        # Workers end together only if their batches are small.
        scale = job.scale if jobs == 1 else min(job.scale, 1)
        groups = map(Passages, batched(options.passages(inputs), scale))
    with guarding(output, inputs, files_of(chunker)):
        # A run on nothing refuses wrong options, and fills the cache before any worker starts.
        job.run(Task([]))
        results = _results(job, job.tasks(groups), jobs, scheduler)
        write_text(job.render(results, is_plain=not tagged and options.is_plain(inputs)), output)


def _results(job: Job, tasks: Iterable[Task], jobs: int, scheduler: str | None) -> Iterator[Result]:
    if scheduler is not None:
        import_extra("distributed", "dask")
        from troncon.jobs import cluster

        return cluster.run(job, tasks, scheduler)
    if jobs > 1:
        from troncon.jobs import processes

        return processes.run(job, job.primed(tasks), jobs)
    return map(job.run, tasks)
