"""Combining several parsers' dependency trees, and calibrating the vote."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from troncon.api.arguments import check_jobs, checked
from troncon.api.chunking import pipeline_of
from troncon.combiner import fusion, rates_file
from troncon.combiner.methods import AUTO, OnWeights
from troncon.combiner.trees import calibration, label_maps, parses
from troncon.combiner.trees.auto.election import AutoElection
from troncon.combiner.trees.auto.estimation import estimate
from troncon.combiner.trees.election import Election
from troncon.combiner.trees.foreign import check_labels, checked_against
from troncon.combiner.trees.label_maps import GOLD, LabelMap, TreeMaps
from troncon.combiner.trees.network import Network, networks, networks_on
from troncon.combiner.trees.production import produce
from troncon.combiner.trees.rates import TreeRates
from troncon.combiner.trees.sharing import by_sections
from troncon.combiner.trees.voters import Rereadable, TreeSource, TreeVoters, by_name
from troncon.combiner.voters import paths_of
from troncon.errors import TronconError, warn
from troncon.evaluation.gold import gold_files, gold_name
from troncon.files.conllu import Tree
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath
from troncon.files.writing import check_writable

METHODS = ("normalised", "corrected", AUTO)
HEAD_RULES = ("tree", "independent")


class TreeVote(NamedTuple):
    """A vote whose base and weights are settled."""

    voters: Mapping[str, Rereadable]
    base: str
    election: Election
    is_spanning: bool

    def networks(self) -> Iterator[Network]:
        return networks_on(self.base, self.voters)

    def result(self, network: Network) -> Tree:
        return produce(network, self.election, self.is_spanning)


@checked
def combine_trees(
    voters: TreeVoters,
    *,
    method: str = METHODS[0],
    rates: StrPath | TreeRates | None = None,
    base: str | None = None,
    heads: str = HEAD_RULES[0],
    encoding: str | None = None,
    tree_maps: TreeMaps | None = None,
    on_weights: OnWeights | None = None,
    jobs: int = 1,
) -> Iterator[Tree]:
    """Make one dependency analysis out of several parsers', lazily.

    Args:
        voters: Each is a CoNLL-U file or a folder of them, optionally named as `NAME=FILE`.
            In a mapping from names to voters, it may also be trees.
        method: `auto`, which weighs the voters without gold; or a formula that takes `rates`:
            `normalised` or `corrected`.
        rates: What `calibrate_trees` measured of these voters, or its file.
        base: The voter whose words and sentences are kept; by default, the one that is closest
            to the gold of `rates`, or else to the others. `auto` also prefers one that cuts *du*.
        heads: `tree`; or `independent`, for each word's best head even if that makes no tree.
        encoding: That of the files, if it is not detected.
        tree_maps: A file that renames every voter's labels, or `ftb` for the shipped one; or a
            dictionary from the names of some voters to their maps.
        on_weights: With `auto`, it is called once with the weights: for each voter, one for its
            `categories`, `features` and `relations`, and whether it is the `base`.
        jobs: The number of processes. It does not change the result.

    Returns:
        A tree for each sentence. `str` of each is its CoNLL-U.

    Raises:
        TronconError: If an option is wrong, a file cannot be read, or a voter has another text.
    """
    vote = tree_vote(
        by_name(voters),
        method=method,
        rates=rates,
        base=base,
        heads=heads,
        encoding=encoding,
        tree_maps=tree_maps,
        on_weights=on_weights,
        jobs=jobs,
    )
    if jobs == 1:
        return map(vote.result, vote.networks())
    decide = partial(_results, vote.election, vote.is_spanning)
    return chain.from_iterable(by_sections(decide, vote.base, vote.voters, jobs))


@checked
def calibrate_trees(
    gold: Paths,
    voters: TreeVoters,
    *,
    output: StrPath | None = None,
    beta: float = fusion.DEFAULT_BETA,
    correction: float = fusion.DEFAULT_CORRECTION,
    encoding: str | None = None,
    tree_maps: TreeMaps | None = None,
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
        tree_maps: As in `combine_trees`. In a dictionary, `gold` names the gold.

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
    with guarding(
        output, documents, *inputs_of(sources, {"tree_maps": tree_maps}), is_optional=True
    ):
        maps = label_maps.by_name(tree_maps, sources, has_gold=True)
        readable = _readable(sources, documents, encoding, maps)
        reference = parses.read(documents, None, maps.get(GOLD))
        on_gold = networks(*checked_against(reference, readable))
        rates = calibration.fit(on_gold, gold_name(documents), beta, correction)
    if output is not None:
        rates.save(output)
    return rates


def tree_vote(
    sources: Mapping[str, TreeSource],
    *,
    method: str = METHODS[0],
    rates: StrPath | TreeRates | None = None,
    base: str | None = None,
    heads: str = HEAD_RULES[0],
    encoding: str | None = None,
    tree_maps: TreeMaps | None = None,
    on_weights: OnWeights | None = None,
    jobs: int = 1,
) -> TreeVote:
    """All that `combine_trees` does before it votes on the first sentence."""
    check_jobs(jobs)
    _check_choice("method", method, METHODS)
    _check_choice("rule for heads", heads, HEAD_RULES)
    base = None if base is None else _voter_named(base, sources)
    if method == AUTO and rates is not None:
        warn("--rates has no effect with --method auto, which weighs the voters itself")
        rates = None
    fitted = None if rates is None else rates_file.for_voters(rates, TreeRates.load, sources)
    maps = label_maps.by_name(tree_maps, sources, has_gold=False)
    voters, names = _readable(sources, (), encoding, maps), list(sources)
    check_labels(voters)
    if method == AUTO:
        found = estimate(voters, base, pipeline_of(None))
        if on_weights:
            on_weights(found.summary)
        return TreeVote(voters, found.base, AutoElection(found.weights), heads == "tree")
    fitted = fitted or _survey(base or names[0], voters, jobs)
    election = Election(fitted.voters, fitted.correction if method == "corrected" else None)
    return TreeVote(voters, base or fitted.base, election, heads == "tree")


def inputs_of(sources: Mapping[str, TreeSource], options: Mapping[str, Any]) -> list[Paths | None]:
    """The files that `combine_trees` reads, given these voters and options."""
    rates = options.get("rates")
    return [
        paths_of(sources.values()),
        label_maps.files_of(options.get("tree_maps")),
        None if isinstance(rates, TreeRates) else rates,
    ]


def _survey(base: str, voters: Mapping[str, Rereadable], jobs: int) -> TreeRates:
    names = list(voters)
    if jobs == 1:
        return calibration.survey(networks_on(base, voters), names)
    parts = by_sections(partial(calibration.census, names), base, voters, jobs)
    return calibration.surveyed(parts, names)


def _results(election: Election, is_spanning: bool, networks: Iterable[Network]) -> list[Tree]:
    return [produce(network, election, is_spanning) for network in networks]


def _readable(
    sources: Mapping[str, TreeSource],
    documents: Sequence[str],
    encoding: str | None,
    maps: Mapping[str, LabelMap],
) -> dict[str, Rereadable]:
    return {
        name: Rereadable(source, documents, encoding, maps.get(name))
        for name, source in sources.items()
    }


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
