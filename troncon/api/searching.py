"""Searching a corpus for a pattern of chunks and words."""

import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from troncon.api.arguments import checked
from troncon.api.chunking import Chunker, files_of, pipeline_of
from troncon.api.corpora import batches, format_of, inputs_of
from troncon.corpus.patterns.matcher import Matcher
from troncon.corpus.patterns.parser import parse_search
from troncon.corpus.patterns.screen import screen_of
from troncon.corpus.search import Match, Search
from troncon.documents.document import Sentence
from troncon.files.guard import guarding
from troncon.files.reading import STDIN, Paths, StrPath, source_name
from troncon.files.writing import write_text
from troncon.jobs import processes
from troncon.readers.inputs import InputOptions
from troncon.reports.concordance import WIDTH, Concordance
from troncon.reports.terminal import paint_for


@checked
def search(
    pattern: str,
    files: Paths = (),
    *,
    text: str | None = None,
    mode: str | None = None,
    min_probability: float | None = None,
    longest: bool = False,
    lines: bool = False,
    encoding: str | None = None,
    document_format: str | None = None,
    column: str | None = None,
    jobs: int = 1,
    chunker: Chunker | None = None,
) -> Iterator[Match]:
    """Find every match of a pattern of chunks and words, in files or a text.

    Args:
        pattern: In the notation of grammars, such as `<NV lemma="dépendre"> <GR>* <GP>`.
        files: Files and folders, of any kind that we read. `-` is standard input.
        text: A text to search instead of files.
        mode: Which paths to search: `best` (the default), or those of `optimal`, `all` or
            another mode.
        min_probability: Keep the matches of the mode that reach it; with `best`, every match
            that does, on the best path or not.
        longest: Drop each match that lies inside another.
        lines: Make each non-empty line one sentence.
        encoding: That of the files, if it is not detected.
        document_format: The kind of the files, if their suffix does not say.
        column: The column or field that holds the text, in a table or in JSON lines.
        jobs: How many processes to use. The matches are the same.
        chunker: One with another scheme, grammar, lexicon or model than the default.

    Returns:
        The matches, lazily, each once and in the order of the text.

    Raises:
        TronconError: At the call, if the pattern or an option is wrong. Later, if a file cannot
            be read.
    """
    work = _search(pattern, mode, min_probability, longest, chunker)
    options = InputOptions(
        lines=lines, encoding=encoding, document_format=document_format, column=column
    )
    tasks = batches(inputs_of(files, text, jobs), text, options)
    return chain.from_iterable(processes.run(work, tasks, jobs))


@checked
def search_files(
    pattern: str,
    files: Paths = (),
    output: StrPath | None = None,
    *,
    text: str | None = None,
    mode: str | None = None,
    min_probability: float | None = None,
    longest: bool = False,
    format: str | None = None,
    lines: bool = False,
    encoding: str | None = None,
    document_format: str | None = None,
    column: str | None = None,
    jobs: int = 1,
    chunker: Chunker | None = None,
) -> int:
    """Do what `troncon search` does: write the matches of a pattern as they are found.

    Args:
        pattern: In the notation of grammars, such as `<NV lemma="dépendre"> <GR>* <GP>`.
        files: Files and folders, of any kind that we read. `-` is standard input.
        output: The file to write, whole or not at all. None is standard output.
        text: A text to search instead of files.
        mode: Which paths to search: `best` (the default), or those of `optimal`, `all` or
            another mode.
        min_probability: Keep the matches of the mode that reach it; with `best`, every match
            that does, on the best path or not.
        longest: Drop each match that lies inside another.
        format: `table`, `csv`, `jsonl` or `html`. By default, what the output's suffix implies.
        lines: Make each non-empty line one sentence.
        encoding: That of the files, if it is not detected.
        document_format: The kind of the files, if their suffix does not say.
        column: The column or field that holds the text, in a table or in JSON lines.
        jobs: How many processes to use. The output is the same.
        chunker: One with another scheme, grammar, lexicon or model than the default.

    Returns:
        How many matches were written.

    Raises:
        TronconError: If the pattern or an option is wrong, a file cannot be read or written, or
            the output is one of the inputs.
    """
    work = _search(pattern, mode, min_probability, longest, chunker)
    options = InputOptions(
        lines=lines, encoding=encoding, document_format=document_format, column=column
    )
    inputs = inputs_of(files, text, jobs)
    counts: list[int] = []
    layout = _layout(format_of(format, output), output, work, inputs)
    work = replace(work, probabilities=layout.has_probabilities)

    def bodies() -> Iterator[str]:
        for body, count in processes.run(_Writing(work, layout), tasks, jobs):
            counts.append(count)
            yield body

    with guarding(output, inputs, files_of(chunker)):
        tasks = batches(inputs, text, options)
        write_text(layout.framed(bodies(), pattern, list(map(source_name, inputs))), output)
    return sum(counts)


@dataclass(frozen=True)
class _Writing:
    """A search whose workers also write out what they find."""

    search: Search
    layout: Concordance

    def run(self, sentences: Sequence[Sentence]) -> tuple[str, int]:
        matches = self.search.run(sentences)
        return self.layout.body(matches), len(matches)


def _search(
    pattern: str,
    mode: str | None,
    min_probability: float | None,
    longest: bool,
    chunker: Chunker | None,
) -> Search:
    pipeline = pipeline_of(chunker)
    pipeline.analyse([])  # refuses a CRF, and fills the cache before any worker starts
    query = parse_search(pattern, pipeline.labels, pipeline.lexicon)
    matcher, screen = Matcher(query), screen_of(query, pipeline.lexicon)
    mode = pipeline.selection(mode, min_probability=min_probability).mode
    return Search(pipeline, matcher, screen, mode, min_probability, longest)


def _layout(format: str, output: StrPath | None, work: Search, inputs: list[str]) -> Concordance:
    is_terminal = output in (None, "-") and sys.stdout.isatty()
    is_doubtful = work.mode != "best" or work.min_probability is not None
    return Concordance(
        format,
        shutil.get_terminal_size().columns - 1 if is_terminal else WIDTH,
        paint_for(None if output is None else str(output)),
        has_probabilities=work.pipeline.can_rank() and (is_doubtful or format != "table"),
        has_places=inputs not in ([], [STDIN]),
    )
