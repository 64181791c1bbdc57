"""An explanation as text."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from troncon.lexicon.readings import Entry
from troncon.pictures.drawing import showable, shown_probability
from troncon.reports import counting
from troncon.reports.explanation import Explanation, Match, Verdict, Zone
from troncon.reports.terminal import Paint, aligned

_HEADER = ["", "Match", "Rule:line", "Cover", "IFW", "Prob.", "Why"]
_COVER = "Cover, IFW: tokens covered and initial function words, on the match's own best path."
_PROBABILITY = "Prob.: the model's probability. The chunks of mode best have a *."


def lines_of(explanation: Explanation, mode: str, grammar: str, paint: Paint) -> Iterator[str]:
    yield paint(explanation.text, "heading")
    for title, words in ("Readings", explanation.tokens), ("Multiword units", explanation.units):
        if words:
            yield from ("", paint(title, "heading"), *_readings(words))
    yield from ("", paint(f"Matches in mode {mode}, from {showable(grammar)}", "heading"))
    yield from _zones(explanation.zones, mode, paint)


def key(*, is_ranked: bool) -> list[str]:
    return ["", _COVER, *[_PROBABILITY] * is_ranked]


def _readings(words: Sequence[tuple[str, Sequence[Entry]]]) -> Iterator[str]:
    rows = []
    for text, entries in words:
        readings = dict.fromkeys((showable(entry.lemma), _codes(entry)) for entry in entries)
        for number, reading in enumerate(readings or [("", "no reading")]):
            rows.append(["", "" if number else text, *reading])
    return aligned(rows, "<")


def _codes(entry: Entry) -> str:
    """The readings of an entry as a grammar would test them, what they share written once."""
    shared = frozenset.intersection(*(reading.features for reading in entry.readings))
    own = sorted("+".join(sorted(reading.features - shared)) or "-" for reading in entry.readings)
    code = "+".join([entry.category, *sorted(shared)])
    return f"{code} ({' | '.join(own)})" if len(own) > 1 else code


def _zones(zones: Sequence[Zone], mode: str, paint: Paint) -> Iterator[str]:
    """One table for the sentence, so that the columns of all its zones line up."""
    rows = [_HEADER, *(_row(verdict, zone) for zone in zones for verdict in zone.verdicts)]
    if not any(row[5] for row in rows[1:]):
        rows = [[*row[:5], *row[6:]] for row in rows]
    table = aligned(rows, "<<<>><")
    yield f"  {next(table)}"
    for zone in zones:
        if zone.verdicts or not zone.winner.coverage:
            yield from ("", *_heading(zone, mode))
        for verdict in zone.verdicts:
            yield "  " + paint(next(table), "kept" if verdict.match.is_kept else "faint")


def _heading(zone: Zone, mode: str) -> Iterator[str]:
    coverage, marks, steps, _ = zone.winner
    if not coverage:
        yield f"No rule matches «{zone.text}»."
    elif mode == "optimal" and len(zone.verdicts) > 1:
        words = counting.counted(marks, "initial function word")
        yield f"Winning path: {' '.join(map(str, steps))}"
        yield f"It covers {coverage} of {counting.counted(zone.tokens, 'token')} and has {words}."


def _row(verdict: Verdict, zone: Zone) -> list[str]:
    match, route, reason = verdict
    return [
        "kept" if match.is_kept else "dropped",
        str(match),
        _rule(match),
        f"{route.coverage}/{zone.tokens}",
        str(route.marks),
        _probability(match),
        reason,
    ]


def _rule(match: Match) -> str:
    line, _, file = match.rule.place
    return f"{match.rule.name}:{Path(file).name + ':' if file else ''}{line or 'built in'}"


def _probability(match: Match) -> str:
    shown = shown_probability(match.probability)
    return shown and shown.rjust(5) + "*" * match.is_best
