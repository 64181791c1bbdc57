"""The lattice of sentences that come with the user's own tokens, which no chunk may cut.

Our tokenizer runs all the same, and the matches that would cut a token are dropped. A given token
that is several of ours and no one match, such as *pomme de terre*, is read as its first word.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, filterfalse

import numpy as np

from troncon.arrays import Ints, bounds_of, code_points, lengths_of, ranges, text_of
from troncon.chunker.lattice import Lattice
from troncon.documents.origin import spell
from troncon.lexicon.tokenizer import Span, token_spans

Match = Callable[[Sequence[str]], Lattice]


def match_given(texts: Sequence[str], given: Mapping[int, Sequence[str]], match: Match) -> Lattice:
    """`given` has the tokens of some of the texts, by their number."""
    forms = list(chain.from_iterable(given.values()))
    own = "".join(texts[number] for number in given)
    start, end = spell(own, forms)
    read = _as_read(own, forms, start, _first_words(forms, match))
    # From places among the sentences that have tokens, to places among all.
    bounds, own_bounds = bounds_of(lengths_of(texts)), bounds_of(lengths_of(texts)[list(given)])
    shift = np.repeat(bounds[list(given)] - own_bounds[:-1], lengths_of(list(given.values())))
    texts, cuts = list(texts), own_bounds.tolist()
    for number, first, last in zip(given, cuts, cuts[1:], strict=False):
        texts[number] = read[first:last]
    return _fitted(match(texts), bounds, (start + shift)[end > start], (end + shift)[end > start])


def _first_words(forms: Sequence[str], match: Match) -> dict[str, Span]:
    """For each form that cannot be read whole, the word that stands for it."""
    doubtful = {form: token_spans(form.strip()) for form in filterfalse(str.isalpha, set(forms))}
    several = sorted(form for form, spans in doubtful.items() if len(spans) > 1)
    if not several:
        return {}
    lattice = match([form.strip().replace("_", " ") for form in several])
    tokens, edges = lattice.tokens, lattice.tokens.boundaries
    # Grammars read the dictionary's phrases word by word, and only our own units whole.
    entries = (tokens.types[number].entries for number in tokens.unit_type.tolist())
    known = [not all(entry.has("phrase") for entry in own) for own in entries]
    start = np.append(lattice.start, tokens.unit_start[np.array(known, bool)])
    end = np.append(lattice.end, tokens.unit_end[np.array(known, bool)])
    whole = set(tokens.sentence[start[np.isin(start - 1, edges) & np.isin(end, edges)]].tolist())
    return {
        form: (0, len(form.strip()))
        if number in whole
        else _first_word(form.strip(), doubtful[form])
        for number, form in enumerate(several)
    }


def _first_word(form: str, spans: list[Span]) -> Span:
    return next(((a, b) for a, b in spans if form[a].isalnum()), spans[0])


def _as_read(text: str, forms: Sequence[str], start: Ints, kept: Mapping[str, Span]) -> str:
    """The text at the same length, with spaces for what is not read of some forms."""
    if not kept:
        return text
    blanks = {
        form: [i for i, c in enumerate(form.strip()) if c == "_" or not first <= i < last]
        for form, (first, last) in kept.items()
    }
    numbers = [number for number, form in enumerate(forms) if form in blanks]
    points = code_points(text).copy()
    for number, at in zip(numbers, start[numbers].tolist(), strict=True):
        if text.startswith(forms[number].strip(), at):  # its spaces may be others in the text
            points[at + np.array(blanks[forms[number]], np.int64)] = ord(" ")
    return text_of(points)


def _fitted(lattice: Lattice, bounds: Ints, given_start: Ints, given_end: Ints) -> Lattice:
    """Without the matches that cut a given token, and with our tokens widened to those."""
    tokens = lattice.tokens
    base = bounds[tokens.sentence]
    is_word = tokens.end > tokens.start
    # For each character, the start and end of the given token that holds it, or else its own.
    starts, ends = np.arange(bounds[-1] + 1), np.arange(1, bounds[-1] + 2)
    lengths = given_end - given_start
    held = ranges(given_start, lengths)
    starts[held], ends[held] = np.repeat(given_start, lengths), np.repeat(given_end, lengths)
    start = np.where(is_word, starts[base + tokens.start], base)
    end = np.where(is_word, ends[base + tokens.end - 1], base)
    is_free = np.concatenate([[True], start[1:] >= end[:-1], [True]])
    widened = replace(
        tokens,
        start=np.where(is_free[:-1], start - base, tokens.start),
        end=np.where(is_free[1:], end - base, tokens.end),
    )
    return replace(lattice, tokens=widened)[is_free[lattice.start] & is_free[lattice.end]]
