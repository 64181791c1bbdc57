"""Combining several voters' chunks, and calibrating the vote."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from troncon.api.arguments import check_jobs, checked
from troncon.api.chunking import Chunker, files_of, pipeline_of
from troncon.api.references import References
from troncon.combiner import calibration, fusion, rates_file
from troncon.combiner import voters as voting
from troncon.combiner.ballot import Ballot
from troncon.combiner.electing import Elections, MethodMaker, elections, one_by_one
from troncon.combiner.methods import AUTO, DEFAULT_METHOD, OnWeights, method_named
from troncon.combiner.methods.auto.method import Auto, sample_of
from troncon.combiner.polling import poll
from troncon.combiner.rates import Rates
from troncon.combiner.trees.parses import hold_trees
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at, warn
from troncon.evaluation.gold import gold_files, gold_name
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath, expand, listed
from troncon.files.writing import check_writable
from troncon.formats.bio_columns import Layout
from troncon.formats.building import GROUPS
from troncon.projection.sources import Reader, without_failures
from troncon.readers.inputs import InputOptions


@checked
def combine(
    voters: Paths | Mapping[str, voting.VoterSpec],
    *,
    text: str | Iterable[Sentence] | None = None,
    files: Paths | None = None,
    lines: bool = False,
    method: str = DEFAULT_METHOD,
    rates: StrPath | Rates | None = None,
    trust: Mapping[str, str] | None = None,
    min_probability: float = 0.0,
    voter_format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
    chunker: Chunker | None = None,
    document_format: str | None = None,
    column: str | None = None,
    layout: Layout | None = None,
    jobs: int = 1,
    on_weights: OnWeights | None = None,
) -> Iterator[Sentence]:
    """Make one chunking out of several voters', lazily.

    With neither `text` nor `files`, the text is that of the first voter that has one.

    Args:
        voters: Each is `lattice`, `best`, `spacy:MODEL`, `crf:FILE`, a file or a folder,
            optionally named as `NAME=VOTER`. In a mapping from names to voters, it may also be
            chunked sentences.
        text: The text to vote on, or its sentences.
        files: Files and folders that hold that text instead.
        lines: Make each non-empty line one sentence.
        method: `auto`, which weighs the voters without gold and is the most accurate; `peas`, a
            plain vote; or with rates, `normalised`, `corrected` or `learned`.
        rates: What `calibrate` measured of these voters, or its file.
        trust: For each label, the voter that settles ties.
        min_probability: Keep the chunks whose confidence reaches it.
        voter_format: The format of the voters' files, if it is not detected.
        projection: Files of rules that project other parsers' analyses, in place of ours.
        labels: Renames labels as they are read, or drops those that it maps to `O`.
        encoding: That of the files, if it is not detected.
        chunker: The one that votes as `lattice` and `best`, and whose odds `auto` starts from.
        document_format: The kind of every document, such as `html`. With None, suffixes decide.
        column: In a table, the column or field that holds the text.
        layout: For files of BIO tags, the columns of the `word`, its `tag` and its `chunk`, where
            they are not detected: a number from 1, or a name in the header.
        jobs: The number of processes. It does not change the result.
        on_weights: With `auto`, it is called with the weight of each voter for each label, once
            the first sentences are read.

    Returns:
        The sentences of the text, with the chunks elected.

    Raises:
        TronconError: If an option is wrong, a file cannot be read, or a voter has another text.
    """
    if text is not None and files is not None:
        raise TronconError("give files or a text, not both")
    min_probability = min_probability or 0.0
    if not 0 <= min_probability <= 1:
        raise TronconError(f"min_probability is {min_probability}: give a number from 0 to 1")
    check_jobs(jobs)
    specs = voting.by_name(voters)
    if method == AUTO and (rates is not None or trust):
        option = "--trust" if rates is None else "--rates"
        warn(f"{option} has no effect with --method auto, which weighs the voters itself")
        rates = None
    fitted = None if rates is None else rates_file.for_voters(rates, Rates.load, specs)
    reader = _reader(voter_format, projection, labels, encoding, layout)
    known = _labels(reader, chunker).union(fitted.trusted if fitted else ())
    trusted = _trust(trust or {}, specs, known)
    make_method: MethodMaker = partial(_auto, specs, chunker, on_weights)
    if method != AUTO:
        make_method = one_by_one(method_named(method, fitted, trusted))
    resources = voting.VoterResources(reader, partial(pipeline_of, chunker))
    loaded = voting.load(specs, resources)
    options = InputOptions(lines, encoding, document_format, column)
    documents = [] if files is None else expand(files)
    if files is not None:
        text = options.sentences(documents)
    elif isinstance(text, str):
        text = options.sentences_of_text(text)
    elif text is None and all(map(voting.is_live, specs.values())):
        raise TronconError("these voters have no text of their own: give text= or files=")
    if jobs > 1:
        from troncon.combiner.sharing import Vote, in_processes

        vote = Vote(specs, resources, loaded, known, lines, min_probability)
        return reader.reporting(in_processes(vote, make_method, text, documents, jobs))
    ballots = poll(text, loaded, known, documents=documents, keep_ends=lines)
    return Elections(reader.reporting(elections(ballots, make_method, min_probability)))


@checked
def calibrate(
    gold: Paths,
    voters: Paths | Mapping[str, voting.VoterSpec],
    *,
    output: StrPath | None = None,
    beta: float = fusion.DEFAULT_BETA,
    correction: float = fusion.DEFAULT_CORRECTION,
    voter_format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
    chunker: Chunker | None = None,
    layout: Layout | None = None,
    gold_layout: Layout | None = None,
) -> Rates:
    """Measure voters against gold chunks, for the methods of `combine` that take rates.

    Args:
        gold: Files and folders of gold chunks.
        voters: As in `combine`. A file holds the text of all the gold, in order; a folder has
            one file named after each gold file.
        output: Also write the rates to this file.
        beta: The weight of recall in each rate: 0 is precision alone.
        correction: How much a contradicting voter counts in the method `corrected`.
        voter_format: The format of the voters' files, if it is not detected.
        projection: Files of rules that project other parsers' analyses, in place of ours.
        labels: Renames labels as they are read, or drops those that it maps to `O`.
        encoding: That of the files, if it is not detected.
        chunker: The one that votes as `lattice` and `best`.
        layout: For files of BIO tags, the columns of the `word`, its `tag` and its `chunk`, where
            they are not detected: a number from 1, or a name in the header.
        gold_layout: The same, for the gold.

    Returns:
        The rates, which belong to the voters' names.

    Raises:
        TronconError: If an option is wrong, a file cannot be read or written, or the output is
            one of the inputs.
    """
    fusion.check_coefficients(beta, correction)
    if output is not None:
        check_writable(output)
    specs, documents, projection = voting.by_name(voters), gold_files(gold), listed(projection)
    inputs = documents, voting.paths_of(specs.values()), projection, files_of(chunker)
    with guarding(output, *inputs, is_optional=True):
        reader = _reader(voter_format, projection, labels, encoding, layout)
        loaded = voting.load(specs, voting.VoterResources(reader, lambda: pipeline_of(chunker)))
        if hold_trees(documents):
            problem = "this gold holds trees, not chunks"
            raise error_at(documents[0], None, f"{problem}: use calibrate_trees")
        references = References(gold_layout)
        reference = list(without_failures(references.read(documents)))
        references.reader.report_unused()
        known = _labels(reader, chunker) | {c.label for one in reference for c in one.chunks}
        ballots = poll(reference, loaded, known, documents=documents)
        examples = ((ballot, sentence.chunks) for sentence, ballot in ballots)
        rates = calibration.fit(examples, gold_name(documents), beta=beta, correction=correction)
        reader.report_unused()
    if output is not None:
        rates.save(output)
    return rates


def inputs_of(
    specs: Mapping[str, voting.VoterSpec], options: Mapping[str, Any]
) -> list[Paths | None]:
    """The files that `combine` reads, given these voters and options."""
    rates = options.get("rates")
    return [
        voting.paths_of(specs.values()),
        options.get("files"),
        options.get("projection"),
        None if isinstance(rates, Rates) else rates,
        files_of(options.get("chunker")),
    ]


def _reader(
    format: str | None,
    projection: Paths | None,
    labels: Mapping[str, str] | None,
    encoding: str | None,
    layout: Layout | None,
) -> Reader:
    options: dict[str, Any] = {"projection": projection, "labels": labels, "layout": layout}
    return Reader(format=format, encoding=encoding, only_votes=True, **options)


def _auto(
    specs: Mapping[str, voting.VoterSpec],
    chunker: Chunker | None,
    on_weights: OnWeights | None,
    ballots: Iterable[Ballot],
) -> Auto:
    ours = [name for name, spec in specs.items() if voting.kind_of(spec) in ("best", "lattice")]
    auto = Auto.estimated(sample_of(ballots), specs, pipeline_of(chunker), ours)
    if on_weights:
        on_weights(auto.shown_weights())
    return auto


def _labels(reader: Reader, chunker: Chunker | None) -> set[str]:
    """What a voter may give: the six groups, and whatever the user has asked for."""
    return {*GROUPS, *reader.labels, *(chunker.labels if chunker else ())}


def _trust(
    trust: Mapping[str, str], names: Mapping[str, object], labels: set[str]
) -> dict[str, str]:
    checked = {key.upper() if key.upper() in GROUPS else key: name for key, name in trust.items()}
    for label, name in checked.items():
        if label not in labels:
            remedy = f"use one of {', '.join(sorted(labels))}"
            raise TronconError(f"cannot trust {name} for the unknown label {label}: {remedy}")
        if name not in names:
            remedy = f"use one of {', '.join(names)}"
            raise TronconError(
                f"cannot trust {name} for {label}, as no voter has that name: {remedy}"
            )
    return checked
