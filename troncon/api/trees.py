"""Combining several parsers' dependency trees, and calibrating the vote."""

import os
from collections.abc import Iterable, Iterator, Mapping

from troncon.api.arguments import checked
from troncon.combiner import fusion, rates_file
from troncon.combiner.trees import calibration, parses
from troncon.combiner.trees.election import Election
from troncon.combiner.trees.network import networks, networks_on
from troncon.combiner.trees.production import produce
from troncon.combiner.trees.rates import TreeRates
from troncon.combiner.trees.voters import Rereadable, TreeVoters, by_name
from troncon.combiner.voters import paths_of
from troncon.errors import TronconError
from troncon.evaluation.gold import gold_files, gold_name
from troncon.files.conllu import Tree
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath
from troncon.files.writing import check_writable

METHODS = ("normalised", "corrected")
HEAD_RULES = ("tree", "independent")


@checked
def combine_trees(
    voters: TreeVoters,
    *,
    method: str = METHODS[0],
    rates: StrPath | TreeRates | None = None,
    base: str | None = None,
    heads: str = HEAD_RULES[0],
    encoding: str | None = None,
) -> Iterator[Tree]:
    """Make one dependency analysis out of several parsers', lazily.

    Args:
        voters: Each is a CoNLL-U file or a folder of them, optionally named as `NAME=FILE`.
            In a mapping from names to voters, it may also be trees.
        method: The formula that fuses the votes: `normalised` or `corrected`.
        rates: What `calibrate_trees` measured of these voters, or its file.
        base: The voter whose words and sentences are kept; by default, the one that is closest
            to the gold of `rates`, or else to the others.
        heads: `tree`; or `independent`, for each word's best head even if that makes no tree.
        encoding: That of the files, if it is not detected.

    Returns:
        A tree for each sentence. `str` of each is its CoNLL-U.

    Raises:
        TronconError: If an option is wrong, a file cannot be read, or a voter has another text.
    """
    _check_choice("method", method, METHODS)
    _check_choice("rule for heads", heads, HEAD_RULES)
    sources = by_name(voters)
    base = None if base is None else _voter_named(base, sources)
    fitted = None if rates is None else rates_file.for_voters(rates, TreeRates.load, sources)
    readable = {name: Rereadable(source, (), encoding) for name, source in sources.items()}
    names = list(readable)
    fitted = fitted or calibration.survey(networks_on(base or names[0], readable), names)
    base = base or fitted.base
    election = Election(fitted.voters, fitted.correction if method == "corrected" else None)
    return (produce(one, election, heads == "tree") for one in networks_on(base, readable))


@checked
def calibrate_trees(
    gold: Paths,
    voters: TreeVoters,
    *,
    output: StrPath | None = None,
    beta: float = fusion.DEFAULT_BETA,
    correction: float = fusion.DEFAULT_CORRECTION,
    encoding: str | None = None,
) -> TreeRates:
    """Measure voters against gold trees, for `combine_trees`.

    Args:
        gold: CoNLL-U files and folders.
        voters: As in `combine_trees`. A file holds the text of all the gold, in order; a folder
            has one file named after each gold file.
        output: Also write the rates to this file.
        beta: The weight of recall in each rate: 0 is precision alone.
        correction: How much a contradicting voter counts in the method `corrected`.
        encoding: That of the voters' files, if it is not detected.

    Returns:
        The rates, which belong to the voters' names.

    Raises:
        TronconError: If an option is wrong, a file cannot be read or written, or the output is
            one of the inputs.
    """
    fusion.check_coefficients(beta, correction)
    if output is not None:
        check_writable(output)
    documents = gold_files(gold)
    sources = by_name(voters)
    with guarding(output, documents, paths_of(sources.values()), is_optional=True):
        readable = {
            name: Rereadable(source, documents, encoding) for name, source in sources.items()
        }
        on_gold = networks(parses.read(documents), readable)
        rates = calibration.fit(on_gold, gold_name(documents), beta, correction)
    if output is not None:
        rates.save(output)
    return rates


def _check_choice(kind: str, given: str, choices: Iterable[str]) -> None:
    if given not in choices:
        raise TronconError(f"unknown {kind} {given!r}: use one of {', '.join(choices)}")


def _voter_named(given: str, sources: Mapping[str, object]) -> str:
    """A voter's name, from that or from its file."""
    if given in sources:
        return given
    for name, source in sources.items():
        if isinstance(source, str | os.PathLike) and os.fspath(source) == given:
            return name
    raise TronconError(f"the base {given} is not a voter: use one of {', '.join(sources)}")
