"""Exploring the ambiguity of a corpus, and explaining one decision."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from troncon.api.arguments import checked
from troncon.api.chunking import Chunker, files_of, pipeline_of
from troncon.api.pictures import check_width, is_svg
from troncon.chunker.pipeline import Pipeline
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at, warn
from troncon.evaluation.alignment import align
from troncon.evaluation.gold import gold_files, gold_name, read_gold, stem
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath, expand, listed
from troncon.files.writing import check_writable, write_text
from troncon.pictures import svg
from troncon.readers.inputs import InputOptions
from troncon.reports import explanation_text, sampling
from troncon.reports.explanation import explanations
from troncon.reports.findings import Findings
from troncon.reports.page import page
from troncon.reports.survey import survey
from troncon.reports.terminal import Paint, unpainted

#: How many sentences are drawn unless the caller says.
PAGE_SAMPLE, PICTURE_SAMPLE = 1000, 20


@checked
def explore(
    files: Paths | None = None,
    *,
    text: str | Iterable[Sentence] | None = None,
    gold: Paths | None = None,
    output: StrPath | None = None,
    mode: str = "optimal",
    sample: int | None = None,
    width: int = svg.DEFAULT_WIDTH,
    lines: bool = False,
    encoding: str | None = None,
    chunker: Chunker | None = None,
    document_format: str | None = None,
    column: str | None = None,
) -> Findings:
    """Count the ambiguity that each mode leaves in some files, a text, or the text of some gold.

    Args:
        files: Files and folders, gzipped or not. `-` is standard input.
        text: A text, or its sentences, instead of files.
        gold: Files and folders of gold chunks, to score each mode against.
        output: Also write an HTML page, or a picture if the name ends in `.svg`.
        mode: The mode that the page opens in, or that the picture shows.
        sample: How many sentences they draw, at random.
        width: Where the lines of a picture break, in pixels.
        lines: Make each non-empty line one sentence.
        encoding: That of the files, if it is not detected.
        chunker: One with another scheme, grammar, lexicon or model than the default.
        document_format: The kind of every document, such as `html`. With None, suffixes decide.
        column: In a table, the column or field that holds the text.

    Returns:
        The figures of each mode, and the kinds of ambiguity.

    Raises:
        TronconError: If an option is wrong, a file cannot be read or written, or the output is
            one of the inputs.
    """
    pipeline = pipeline_of(chunker)
    _check_mode(pipeline, mode)
    check_width(width)
    if sample is None:
        sample = PICTURE_SAMPLE if is_svg(output) else PAGE_SAMPLE
    elif sample < 1:
        raise TronconError(f"cannot draw a sample of {sample} sentences: ask for 1 or more")
    if output not in (None, "-"):
        check_writable(output)
    references = None if gold is None else gold_files(gold)
    files = None if files is None else listed(files)
    with guarding(output, files, references, files_of(chunker), is_optional=True):
        options = InputOptions(lines, encoding, document_format, column)
        sentences = _sentences(files, text, references, options)
        has_gold = gold is not None
        findings, drawn = survey(
            pipeline, sentences, has_gold=has_gold, sample_size=0 if output is None else sample
        )
    if references and (score := findings.ladder["all"].score) and not score.gold:
        remedy = "give files of chunks, or project trees with troncon convert"
        raise error_at(gold_name(references), None, f"this gold holds no chunk: {remedy}")
    if is_svg(output):
        write_text([sampling.picture(drawn, mode, width).svg], output)
    elif output is not None:
        write_text([page(findings, drawn, mode)], output)
    return findings


@checked
def explain(
    text: str,
    mode: str = "optimal",
    *,
    lines: bool = False,
    chunker: Chunker | None = None,
    document_format: str | None = None,
    column: str | None = None,
) -> str:
    """Show each token's readings, each match with its rule, and why it is kept or dropped.

    Args:
        text: A sentence or a few.
        mode: The mode whose choices are explained.
        lines: Make each non-empty line one sentence.
        chunker: One with another scheme, grammar, lexicon or model than the default.
        document_format: The kind of text, such as `html` or `markdown`, if it is not plain.
        column: In a table, the column or field that holds the text.

    Returns:
        A text for people to read: its wording and layout may change.

    Raises:
        TronconError: If the mode is unknown, or there is no text.
    """
    sentences = InputOptions(lines, None, document_format, column).sentences_of_text(text)
    return "".join(explained(sentences, mode, chunker, unpainted))


def explained(
    sentences: Iterable[Sentence], mode: str, chunker: Chunker | None, paint: Paint
) -> Iterator[str]:
    pipeline = pipeline_of(chunker)
    _check_mode(pipeline, mode)
    grammar, parting = Path(pipeline.grammar.source.name).name, ""
    for group in batched(sentences):
        with pipeline.lock:
            found = list(explanations(pipeline.analyse(group), mode))
        for explanation in found:
            lines = explanation_text.lines_of(explanation, mode, grammar, paint)
            yield parting + "".join(f"{line}\n" for line in lines)
            parting = "\n\n"
    if not parting:
        raise TronconError("there is no text to explain: give a sentence with --text")
    yield from (f"{line}\n" for line in explanation_text.key(is_ranked=pipeline.can_rank()))


def _check_mode(pipeline: Pipeline, mode: str) -> None:
    pipeline.analyse([Sentence("")]).kept(mode)
    if not pipeline.can_rank():
        warn("the model does not fit this grammar, so there is no best path and no probability")


def _sentences(
    files: Paths | None,
    text: str | Iterable[Sentence] | None,
    gold: list[str] | None,
    options: InputOptions,
) -> Iterable[Sentence]:
    """Gold has the last word on where sentences end, as it has in `evaluate`."""
    if files is not None and text is not None:
        raise TronconError("give files or a text, not both")
    if files is not None:
        names = expand(files) if gold is None else _beside(gold, files)
        text = options.sentences(names) if names else None
    elif isinstance(text, str):
        text = options.sentences_of_text(text)
    if gold is None:
        return (Sentence(one.text, source=one.source, origin=one.origin) for one in text or ())
    if text is None:
        return read_gold(gold)
    return (aligned.reference for aligned in align(read_gold(gold), text, "the text"))


def _beside(gold: list[str], files: Paths) -> list[str]:
    """The raw texts among some files, in the order of the gold that they are named after."""
    order = {stem(name): number for number, name in enumerate(gold)}
    texts = [name for name in expand(files) if name not in gold]
    named = [name for name in texts if stem(name) in order]
    return sorted(named, key=lambda name: order[stem(name)]) if len(named) == len(gold) else texts
