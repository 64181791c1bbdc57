"""The slow, obvious search: it lists every path, and tries a pattern at each word of each.

It knows only the public interface, and its patterns are built here, so that it shares no parser.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from hypothesis import strategies as st

import troncon


class Path(NamedTuple):
    #: Each word as this path reads it, with its chunk if it has one.
    words: list
    probability: float | None


class Pattern(NamedTuple):
    text: str
    #: From a path and the number of a word, the numbers at which a match may end.
    ends: Callable

    def __repr__(self):
        return repr(self.text)


def word(text, holds):
    def ends(path, at):
        return {at + 1} if at < len(path.words) and holds(*path.words[at]) else set()

    return Pattern(text, ends)


def chunk(text, holds):
    def ends(path, at):
        first, own = path.words[at] if at < len(path.words) else (None, None)
        return {at + len(own.words)} if own and own.start == first.start and holds(own) else set()

    return Pattern(text, ends)


def sequence(a, b):
    def ends(path, at):
        return {end for middle in a.ends(path, at) for end in b.ends(path, middle)}

    return Pattern(f"({a.text} {b.text})", ends)


def choice(a, b):
    return Pattern(f"({a.text} | {b.text})", lambda path, at: a.ends(path, at) | b.ends(path, at))


def repeated(a, sign, least, most=None):
    def ends(path, at):
        found, reached = set(), {at}
        for count in range((most or len(path.words)) + 1):
            found |= reached if count >= least else set()
            reached = {end for start in reached for end in a.ends(path, start)}
        return found

    return Pattern(f"({a.text}{sign})", ends)


_atoms = st.sampled_from(
    [
        *(chunk(f"<{x}>", lambda c, x=x: c.label == x) for x in ("GN", "NV", "GP")),
        chunk("<GA|GR>", lambda c: c.label in ("GA", "GR")),
        chunk("<CHUNK>", lambda c: True),
        chunk(
            '<NV lemma="briser"|"porter">',
            lambda c: c.label == "NV" and c.lemma in ("briser", "porter"),
        ),
        chunk('<GN lemma!="glace">', lambda c: c.label == "GN" and c.lemma != "glace"),
        chunk(
            '<CHUNK form="la glace"|"la porte">',
            lambda c: c.text.lower() in ("la glace", "la porte"),
        ),
        word("<*>", lambda w, c: True),
        word('"la"', lambda w, c: w.text.lower() == "la"),
        word("<NOUN>", lambda w, c: w.pos == "NOUN"),
        word('<* lemma="le">', lambda w, c: w.lemma == "le"),
        word('<* in="GN">', lambda w, c: c and c.label == "GN"),
        word("<*+head>", lambda w, c: c and c.head_span[1] == w.end),
    ]
)
_shapes = [
    sequence,
    sequence,
    choice,
    lambda a, b: sequence(repeated(a, "?", 0, 1), b),
    lambda a, b: sequence(a, repeated(b, "*", 0)),
    lambda a, b: sequence(repeated(a, "+", 1), b),
    lambda a, b: sequence(a, repeated(b, "{0,2}", 0, 2)),
]
patterns = st.recursive(
    _atoms,
    lambda inner: st.builds(
        lambda shape, a, b: shape(a, b), st.sampled_from(_shapes), inner, inner
    ),
    max_leaves=4,
)


@cache
def paths(text, mode):
    """In `all`, every set of chunks that do not overlap, which are the runners-up of `best`."""
    (best,), (lattice,) = troncon.chunk(text), troncon.chunk(text, "all")
    chunks = {(one.start, one.end, one.label): one for one in lattice.chunks}
    listed = {"best": [best], "all": best.paths()}.get(mode) or troncon.chunk(text, mode)[0].paths()
    found = []
    for path in listed:
        words = {one.start: (one, None) for one in best.words}
        for own in (chunks[one.start, one.end, one.label] for one in path.chunks):
            words |= {one.start: (one, own) for one in own.words}
        found.append(Path(list(words.values()), path.notes.get("probability")))
    return found


def _spans(pattern, path):
    return {
        (first.start, path.words[end - 1][0].end)
        for at, (first, _) in enumerate(path.words)
        for end in pattern.ends(path, at)
    }


def search(pattern, text, mode):
    """The probability of each span that matches on some path of a mode, in one sentence."""
    total = defaultdict(float)
    for path in paths(text, "all"):
        for span in _spans(pattern, path):
            total[span] += path.probability
    found = {span for path in paths(text, mode) for span in _spans(pattern, path)}
    return {span: total[span] for span in sorted(found)}
