"""Why a mode keeps or drops each match of a sentence."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from troncon.chunker.analysis import Analysis
from troncon.grammars.nfa import CompiledRule
from troncon.grammars.syntax import OUTSIDE
from troncon.lexicon.readings import Entry
from troncon.pictures.drawing import showable
from troncon.reports import wording


class Match(NamedTuple):
    """Positions count the tokens of a batch."""

    start: int
    end: int
    label: str
    text: str
    rule: CompiledRule
    marks: int
    doubts: int
    is_avoided: bool
    is_kept: bool
    #: Only a chunk has these, and only if the model fits the grammar.
    probability: float | None
    is_best: bool

    def __str__(self) -> str:
        return wording.bracketed(self.label, self.text)


class Route(NamedTuple):
    """A way through a zone, or through part of one."""

    coverage: int = 0
    marks: int = 0
    #: The matches taken, and the text of each token left out.
    steps: tuple[Match | str, ...] = ()
    doubts: int = 0

    @property
    def score(self) -> tuple[int, int, int]:
        return self.coverage, self.marks, -self.doubts

    def then(self, rest: "Route") -> "Route":
        return Route(
            self.coverage + rest.coverage,
            self.marks + rest.marks,
            self.steps + rest.steps,
            self.doubts + rest.doubts,
        )


class Verdict(NamedTuple):
    match: Match
    #: The path through it that has most coverage, then most initial function words.
    route: Route
    reason: str


class Zone(NamedTuple):
    """A stretch that no match leaves, so that no other bears on what is kept in it."""

    text: str
    tokens: int
    winner: Route
    verdicts: Sequence[Verdict]


class Explanation(NamedTuple):
    """All that is said of one sentence."""

    text: str
    #: Each token, then each multiword unit, with its entries.
    tokens: Sequence[tuple[str, Sequence[Entry]]]
    units: Sequence[tuple[str, Sequence[Entry]]]
    zones: Sequence[Zone]


def explanations(analysis: Analysis, mode: str) -> Iterator[Explanation]:
    lattice, tokens = analysis.lattice, analysis.lattice.tokens
    types = tokens.types
    matches = _matches(analysis, mode)
    for number, sentence in enumerate(analysis.sentences):
        first, last = int(tokens.boundaries[number]) + 1, int(tokens.boundaries[number + 1])
        cuts = (np.flatnonzero(lattice.is_cut[first : last + 1]) + first).tolist()
        rows = np.searchsorted(lattice.start, cuts).tolist()
        units = range(*np.searchsorted(tokens.unit_start, [first, last]))
        yield Explanation(
            showable(sentence.text),
            [
                (_text(analysis, i, i + 1), types[tokens.type[i]].entries)
                for i in range(first, last)
            ],
            [
                (_text(analysis, tokens.unit_start[i], tokens.unit_end[i]), entries)
                for i in units
                if (entries := types[tokens.unit_type[i]].entries)
            ],
            [
                _zone(analysis, mode, cuts[i], cuts[i + 1], matches[rows[i] : rows[i + 1]])
                for i in range(len(cuts) - 1)
            ],
        )


def _text(analysis: Analysis, start: int, end: int) -> str:
    tokens = analysis.lattice.tokens
    text = analysis.sentences[tokens.sentence[start]].text
    return showable(text[tokens.start[start] : tokens.end[end - 1]])


def _matches(analysis: Analysis, mode: str) -> list[Match]:
    lattice, grammar = analysis.lattice, analysis.grammar
    kept = analysis.optimal.matches.copy()
    kept[lattice.is_chunk] = analysis.kept(mode)
    ranks: dict[int, tuple[float, bool]] = {}
    if analysis.can_rank():
        ranked = analysis.ranking.probability.tolist(), analysis.ranking.is_best.tolist()
        chunk_rows = np.flatnonzero(lattice.is_chunk).tolist()
        ranks = dict(zip(chunk_rows, zip(*ranked, strict=True), strict=True))
    labels = [*grammar.labels, OUTSIDE]
    columns = lattice.start, lattice.end, lattice.label, lattice.rule, lattice.marks, lattice.doubts
    rows, is_avoided = np.column_stack(columns).tolist(), lattice.is_avoided.tolist()
    return [
        Match(
            start,
            end,
            labels[label],
            _text(analysis, start, end),
            grammar.rules[rule],
            marks,
            doubts,
            is_avoided[row],
            bool(kept[row]),
            *ranks.get(row, (None, False)),
        )
        for row, (start, end, label, rule, marks, doubts) in enumerate(rows)
    ]


def _zone(analysis: Analysis, mode: str, first: int, last: int, matches: Sequence[Match]) -> Zone:
    """The passes that mode `optimal` makes, again, but remembering the paths."""
    starting = {start: list(group) for start, group in groupby(matches, lambda m: m.start)}
    arcs = [
        (start, end, route)
        for start in range(first, last)
        for end, route in [
            *((match.end, _taking(match)) for match in starting.get(start, ())),
            (start + 1, Route(steps=(_text(analysis, start, start + 1),))),
        ]
    ]
    up_to, onwards = {first: Route()}, {last: Route()}
    for start, end, route in arcs:
        _offer(up_to, end, up_to[start].then(route))
    for start, end, route in reversed(arcs):
        _offer(onwards, start, route.then(onwards[end]))
    winner, verdicts = onwards[first], []
    for match in matches:
        if mode == "optimal" or match.label != OUTSIDE:  # no other mode weighs what stays outside
            route = up_to[match.start].then(_taking(match)).then(onwards[match.end])
            verdicts.append(Verdict(match, route, _reason(mode, match, matches, route, winner)))
    return Zone(_text(analysis, first, last), last - first, winner, verdicts)


def _taking(match: Match) -> Route:
    return Route(match.end - match.start, match.marks, (match,), match.doubts)


def _offer(best: dict[int, Route], position: int, route: Route) -> None:
    """Among equal routes, prefer the model's."""

    def merit(one: Route) -> tuple[int, ...]:
        agreed = (step for step in one.steps if isinstance(step, Match) and step.is_best)
        return *one.score, sum(step.end - step.start for step in agreed)

    if position not in best or merit(route) > merit(best[position]):
        best[position] = route


def _reason(mode: str, match: Match, zone: Sequence[Match], route: Route, winner: Route) -> str:
    if mode == "all":
        return ""
    if mode == "optimal":
        return _by_score(route, winner) if len(zone) > 1 else "no rival"
    kept = [other for other in zone if other.is_kept and other.label != OUTSIDE]
    return _by_model(match, kept) if mode == "best" else _by_scan(mode, match, kept)


def _by_score(route: Route, winner: Route) -> str:
    if route.coverage < winner.coverage:
        left_out = ", ".join(f"«{step}»" for step in route.steps if isinstance(step, str))
        return f"leaves out {left_out}"
    if route.marks < winner.marks:
        return "fewer initial function words"
    if route.doubts > winner.doubts:
        return "needs an unlikely reading or rule"
    return "on the winning path" if route.steps == winner.steps else "on a path that ties"


def _by_model(match: Match, kept: Sequence[Match]) -> str:
    if match.is_kept:
        return "on the model's best path"
    rivals = [str(one) for one in kept if one.start < match.end and match.start < one.end]
    return f"the model prefers {' '.join(rivals) or 'no chunk here'}"


def _by_scan(mode: str, match: Match, kept: Sequence[Match]) -> str:
    """In a mode that goes from left to right."""
    most, more = {
        "shortest": ("the shortest", "is shorter"),
        "longest": ("the longest", "is longer"),
        "unamb": (f"most IFW of its own ({match.marks})", "has more IFW of its own"),
    }[mode]
    if match.is_kept:
        return f"{most} from its start"
    if match.is_avoided:
        return "the grammar avoids its rule"
    start = max(other.start for other in kept if other.start <= match.start)
    taken = next(other for other in kept if other.start == start)
    return f"{taken} {more}" if start == match.start else f"the scan goes on after {taken}"
