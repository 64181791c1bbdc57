"""Listing the terms of a corpus."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from tempfile import TemporaryFile

from troncon.api.arguments import checked
from troncon.api.chunking import Chunker, files_of, pipeline_of
from troncon.api.corpora import batches, format_of, inputs_of
from troncon.corpus.terms.candidates import Extraction
from troncon.corpus.terms.contexts import Spool
from troncon.corpus.terms.counts import Counts
from troncon.corpus.terms.listing import SORTS, Term, ranked
from troncon.corpus.terms.reference import Reference, general_french
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at, warn
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath, expand, source_name
from troncon.files.writing import check_writable, write_text
from troncon.jobs import processes
from troncon.readers.inputs import InputOptions
from troncon.reports import term_list
from troncon.reports.terminal import paint_for

#: How many terms a page has, and how many contexts for each, unless the caller says.
PAGE_TERMS, PAGE_CONTEXTS = 2000, 10


@checked
def terms(
    files: Paths = (),
    output: StrPath | None = None,
    *,
    text: str | None = None,
    top: int | None = None,
    min_count: int | None = None,
    sort: str = "score",
    reference: Paths | None = None,
    patterns: StrPath | None = None,
    contexts: int | None = None,
    format: str | None = None,
    lines: bool = False,
    encoding: str | None = None,
    document_format: str | None = None,
    column: str | None = None,
    jobs: int = 1,
    chunker: Chunker | None = None,
) -> list[Term]:
    """List the terms of some files or a text, best first.

    Args:
        files: Files and folders, of any kind that we read. `-` is standard input.
        output: A file to write them to as well, whole or not at all. `-` is standard output.
        text: A text to read instead of files.
        top: Keep only this many. By default all, but 2,000 for a page.
        min_count: Keep those that occur this often. By default twice, or once in a corpus of
            under 100,000 words.
        sort: `score` or `count`.
        reference: Files and folders to compare with, in the place of general French.
        patterns: A file that says what may be a term, in the place of ours.
        contexts: Give each term up to this many. By default none, but 10 for a page.
        format: `table`, `csv`, `jsonl` or `html`. By default, what the output's suffix implies.
        lines: Make each non-empty line one sentence.
        encoding: That of the files, if it is not detected.
        document_format: The kind of the files, if their suffix does not say.
        column: The column or field that holds the text, in a table or in JSON lines.
        jobs: How many processes to use. The terms are the same.
        chunker: One with another scheme, grammar, lexicon or model than the default.

    Returns:
        The terms, each with its forms, its counts and its score.

    Raises:
        TronconError: If an option or a pattern is wrong, a file cannot be read or written, or the
            output is one of the inputs.
    """
    _check(top, min_count, sort, contexts)
    format = _format(format, output, contexts)
    if format == "html":
        top, contexts = top or PAGE_TERMS, contexts or PAGE_CONTEXTS
    inputs, others = inputs_of(files, text, jobs), expand(reference or ())
    options = InputOptions(
        lines=lines, encoding=encoding, document_format=document_format, column=column
    )
    read = inputs, others, patterns, files_of(chunker)
    with guarding(output, *read, is_optional=True), ExitStack() as stack:
        work = Extraction.load(pipeline_of(chunker), patterns)
        options, for_others = _shared_out(options, inputs, others)
        usual = _reference(work, others, for_others, jobs) if others else general_french()
        spool = Spool(stack.enter_context(TemporaryFile())) if contexts else None
        counts = _counted(work, batches(inputs, text, options), jobs, spool)
        every = ranked(counts, work.matcher.query.kinds, usual, min_count, sort)
        wanted = [one.candidate for one in every[:top]]
        examples = spool.contexts(wanted, contexts or 0) if spool else {}
        found = [one.term(examples.get(one.candidate.number, ())) for one in every[:top]]
        if format == "html":
            names = (list(map(source_name, own)) for own in (inputs, others))
            write_text(term_list.page(found, len(every), counts.size, *names), output)
        elif format is not None:
            write_text(_lines(found, format, str(output)), output)
    return found


def _shared_out(
    options: InputOptions, inputs: list[str], others: list[str]
) -> tuple[InputOptions, InputOptions]:
    """For the corpus and for the reference. `--column` is idle only if neither has a table."""
    bare = replace(options, column=None)
    if not options.has_table(others):
        return options, bare
    return options if options.has_table(inputs) else bare, options


def _check(top: int | None, min_count: int | None, sort: str, contexts: int | None) -> None:
    for name, value in ("--top", top), ("--min-count", min_count), ("--contexts", contexts):
        if value is not None and value < 1:
            raise TronconError(f"{name} takes a number of 1 or more")
    if sort not in SORTS:
        raise TronconError(f"cannot sort by {sort!r}: use one of {', '.join(SORTS)}")


def _format(format: str | None, output: StrPath | None, contexts: int | None) -> str | None:
    """None if nothing is to be written."""
    chosen = format_of(format, output)
    if output is None:
        if format is not None:
            warn('format has no effect without an output: give a file, or "-"')
        return None
    if output != "-":
        check_writable(output)
    if contexts and chosen in ("table", "csv"):
        warn(f"--contexts has no effect on a {chosen}: use --format jsonl or html")
    return chosen


def _counted(
    work: Extraction, tasks: Iterable[Sequence[Sentence]], jobs: int, spool: Spool | None = None
) -> Counts:
    counts = Counts()
    for tally in processes.run(replace(work, with_places=spool is not None), tasks, jobs):
        numbers = counts.add(tally)
        if spool and tally.places:
            spool.add(numbers, tally.places)
    return counts


def _reference(work: Extraction, files: list[str], options: InputOptions, jobs: int) -> Reference:
    counts = _counted(work, batches(files, None, options), jobs)
    if not counts.size:
        raise error_at(source_name(files[0]), None, "the reference has no word: give other texts")
    return Reference.of(counts)


def _lines(found: Sequence[Term], format: str, output: str) -> Iterator[str]:
    if format == "table":
        return term_list.table(found, paint_for(output))
    return term_list.csv(found) if format == "csv" else term_list.jsonl(found)
