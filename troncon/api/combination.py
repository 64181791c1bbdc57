"""Combining several voters' chunks, and calibrating the vote."""

from collections.abc import Iterable, Iterator, Mapping

from troncon.api.chunking import Chunker, pipeline_of
from troncon.combiner import calibration, fusion, rates_file
from troncon.combiner import voters as voting
from troncon.combiner.methods import DEFAULT_METHOD, method_named
from troncon.combiner.polling import Elections, chunked_sentence, poll
from troncon.combiner.rates import Rates
from troncon.combiner.trees.parses import hold_trees
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at
from troncon.evaluation.gold import gold_files, gold_name, read_gold
from troncon.files.reading import Paths, StrPath, expand
from troncon.files.writing import check_writable
from troncon.formats.building import GROUPS
from troncon.projection.sources import Reader
from troncon.readers.inputs import sentences_of_files, sentences_of_text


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
) -> Iterator[Sentence]:
    """Stream the sentences of a text with the chunks that some voters elect.

    A voter is `lattice`, `best`, `spacy:MODEL`, `crf:FILE`, a file or a folder, optionally named
    as `NAME=VOTER`. In a mapping from names to voters, it may also be chunked sentences. With
    neither `text` nor `files`, the text is that of the first voter that has one.
    """
    if text is not None and files is not None:
        raise TronconError("give files or a text, not both")
    if not 0 <= min_probability <= 1:
        raise TronconError(f"min_probability is {min_probability}: give a number from 0 to 1")
    specs = voting.by_name(voters)
    fitted = None if rates is None else rates_file.for_voters(rates, Rates.load, specs)
    reader = Reader(format=voter_format, projection=projection, labels=labels, encoding=encoding)
    known = _labels(reader, chunker).union(fitted.trusted if fitted else ())
    elect = method_named(method, fitted, _trust(trust or {}, specs, known))
    loaded = voting.load(specs, voting.VoterResources(reader, lambda: pipeline_of(chunker)))
    documents = [] if files is None else expand(files)
    if files is not None:
        text = sentences_of_files(documents, lines=lines, encoding=encoding)
    elif isinstance(text, str):
        text = sentences_of_text(text, lines=lines)
    elif text is None and all(map(voting.is_live, specs.values())):
        raise TronconError("these voters have no text of their own: give text= or files=")
    ballots = poll(text, loaded, known, documents=documents, keep_ends=lines)
    return Elections(
        (chunked_sentence(one, elect(ballot), min_probability), ballot) for one, ballot in ballots
    )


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
) -> Rates:
    """Measure voters against gold chunks, and write the rates to `output` if that is given.

    A stored voter holds the text of all the gold, in order, or is a folder with one file
    named after each gold file.
    """
    fusion.check_coefficients(beta, correction)
    if output is not None:
        check_writable(output)
    reader = Reader(format=voter_format, projection=projection, labels=labels, encoding=encoding)
    loaded = voting.load(
        voting.by_name(voters), voting.VoterResources(reader, lambda: pipeline_of(chunker))
    )
    documents = gold_files(gold)
    if hold_trees(documents):
        raise error_at(documents[0], None, "this gold holds trees, not chunks: use calibrate_trees")
    reference = list(read_gold(documents))
    known = _labels(reader, chunker) | {c.label for one in reference for c in one.chunks}
    ballots = poll(reference, loaded, known, documents=documents)
    examples = ((ballot, sentence.chunks) for sentence, ballot in ballots)
    rates = calibration.fit(examples, gold_name(documents), beta=beta, correction=correction)
    if output is not None:
        rates.save(output)
    return rates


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
