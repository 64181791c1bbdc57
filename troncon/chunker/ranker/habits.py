"""The habits of each word: its counts in raw text, as a few levels that features can name."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Floats, Ints, places_in
from troncon.chunker.ranker.cues import FINITE, NOMINAL, NONFINITE, PAST, PLURAL, SINGULAR
from troncon.lexicon.usage import ACTIVE, PRONOMINAL, VOICES, FormCounts, shared_usage

Levels = NDArray[np.uint8]

#: How often it is a finite verb, any verb, an adjective rather than a noun, and a verbal participle
#: rather than an adjective; which of those it most often is; how often it is before *de*, before
#: *que*, and after *du* as an article rather than as a preposition, and in all.
OF_FORMS = (
    *("finite_odds", "verb_odds", "adjective_odds", "participle_odds", "usual"),
    *("de_after", "que_after", "partitive_odds", "partitive"),
)
#: Of a verb, in each voice: how often it takes *de* rather than an object, by all the counts and by
#: those nearest to *du* and *des*; how often it has an object; how often it is before *que*.
OF_VERBS = ("takes_de", "takes_du", "takes_object", "takes_que")
#: `pronominal` is how often a verb is so.
HABITS = (*OF_FORMS, "pronominal", *(f"{name}{voice}" for name in OF_VERBS for voice in VOICES))

#: Levels of odds: from here on it happens, it is the likelier case, and there is no other.
SOMETIMES, MOSTLY, ALWAYS = 3, 5, 8
_ODDS = (0.01, 0.05, 0.25, 1, 4, 30)
_SHARES = (0.005, 0.02, 0.06, 0.15, 0.3)
#: The share of a verb's uses that a form of the third person is credited with before it is seen.
_PER_FORM = 0.02


def habits_of(words: Ints, lemmas: Ints, cues: Ints, subjects: Ints) -> Levels:
    """A row of `HABITS` for each word. Level 0 is for what cannot be, or was never seen."""
    usage = shared_usage()
    totals, levels = _of_all_verbs()
    verb, is_counted = places_in(usage.verbs.codes, lemmas.astype(np.uint32))
    is_counted &= cues & (FINITE | PAST | NONFINITE) > 0
    expected = 0.2 + _PER_FORM * totals[verb] * (is_counted & (subjects & (SINGULAR | PLURAL) > 0))
    of_forms = np.array(_of_forms(usage.of_forms(words), cues, expected), np.uint8)
    return np.hstack([of_forms.T, levels.take(verb, axis=0) * is_counted[:, None]])


def _of_forms(counts: FormCounts, cues: Ints, expected: Floats) -> list[Ints]:
    total, nominal = counts.total, counts.noun + counts.adjective
    verbal = counts.finite + counts.past_participle + counts.nonfinite
    finite_odds = _levels((counts.finite + expected) / (total - counts.finite + 0.5), _ODDS)
    is_only_finite = (cues & (NOMINAL | PAST | NONFINITE) == 0) & (total == counts.finite)
    uses = np.array(counts[:7])
    return [
        np.where(is_only_finite, ALWAYS, finite_odds) * (cues & FINITE > 0),
        _odds(verbal, total - verbal),
        _odds(counts.adjective, counts.noun),
        _odds(counts.past_participle, counts.adjective) * (cues & PAST > 0),
        (1 + uses.argmax(axis=0)) * (total > 0),
        _share(counts.before_de, total, 0.12) * (nominal > 0),
        _share(counts.before_que, total, 0.01) * (nominal > 0),
        _odds(counts.after_partitive, counts.after_contraction),
        _share(counts.after_partitive, counts.noun, 0.01),
    ]


@cache
def _of_all_verbs() -> tuple[Ints, Levels]:
    """How often each counted verb was met, and a row of its habits."""
    usage = shared_usage()
    counts = usage.of_verbs(usage.verbs.codes.astype(np.int64))
    objects = counts.indefinite + counts.definite
    levels = [
        _odds(counts.total[:, PRONOMINAL], counts.total[:, ACTIVE]),
        _odds(counts.de_indefinite + counts.de_definite, objects),
        _odds(counts.de_definite, counts.indefinite),
        _share(objects, counts.total, 0.08),
        _share(counts.que, counts.total, 0.01),
    ]
    return counts.total.sum(axis=1), np.column_stack(levels).astype(np.uint8)


def _odds(these: Ints, those: Ints) -> Ints:
    return _levels((these + 0.4) / (those + 0.4), _ODDS) * (these + those > 0)


def _share(these: Ints, total: Ints, usual: float) -> Ints:
    """Drawn towards the usual share, as if that had been seen in ten more cases."""
    return _levels((these + 10 * usual) / (total + 10), _SHARES) * (total > 0)


def _levels(values: Floats, bounds: Sequence[float]) -> Ints:
    return 1 + np.searchsorted(bounds, values)
