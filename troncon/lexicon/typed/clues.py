"""Bits that show, for a whole batch at once, the few places worth a closer look."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat

import numpy as np

from troncon.arrays import Bools, Ints, code_points, lengths_of, text_of
from troncon.lexicon.typed import accents, capitals, letters

(
    CAPITAL,  # it starts with one
    TITLE,  # and has small letters
    LONG_LOWER,  # a word in lower case that a title would not leave so
    ACCENT,
    OPENER,
    MARK,  # it has no word: it may be part of the mark of a list
    LETTER,
    AFTER_SUBJECT,
    SA,
    DOUBTFUL,
    TELLING,  # it may show that SA or DOUBTFUL, before it, is another word
    OU,
    AUXILIARY,
    BETWEEN,
    PARTICIPLE,  # if it had an accent
    BARE_A,
    ENDS_IN_ACUTE,
    YEAR,
    QUE,
    NEGATION,
    ACCENTED_A,
    BEFORE_VERB,
    PREFIX,  # it may make one token with the next: n°, L., E., aujourd
    # These come from the lexicon.
    RESPELLED,
    LOST_ACCENT,
    GLUED,
) = (1 << bit for bit in range(26))


def _by_form() -> dict[str, int]:
    initials = [f"{letter}." for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
    clues: dict[str, int] = defaultdict(int)
    for clue, forms in (
        (OPENER, capitals.OPENERS),
        (LETTER, letters.LETTERS),
        (DOUBTFUL, accents.DOUBTFUL),
        (TELLING, accents.TELLING | letters.AFTER_CA),
        (AFTER_SUBJECT, letters.AFTER_SUBJECT),
        (YEAR, map(str, range(1500, 2100))),
        (SA, ["sa", "Sa"]),
        (OU, ["ou", "Ou"]),
        (AUXILIARY, accents.AUXILIARIES),
        (BETWEEN, accents.BETWEEN),
        (PARTICIPLE, ["du"]),
        (QUE, ["que", "qu'"]),
        (NEGATION, ["ne", "n'", "Ne", "N'", "n", "pas", "rien", "Rien"]),
        (BARE_A, ["a"]),
        (ACCENTED_A, ["à"]),
        (BEFORE_VERB, [*accents.BEFORE_VERB, *map(str.title, accents.BEFORE_VERB)]),
        (
            PREFIX,
            ["n°", "N°", "nº", "Nº", "n°s", "aujourd", "Aujourd", "quelqu", "Quelqu", *initials],
        ),
        (MARK, [*initials, ",", "»"]),  # those two lose it
        (LONG_LOWER, capitals.SMALL_WORDS),  # which takes it off
    ):
        for form in forms:
            clues[form] |= clue
    return dict(clues)


_BY_FORM = _by_form()


def clues_of(forms: Sequence[str]) -> Ints:
    """Those that the spelling gives."""

    def where(test: Callable[[str], bool], texts: Iterable[str] = forms) -> Bools:
        return np.fromiter(map(test, texts), bool, len(forms))

    lengths = lengths_of(forms)
    points, end = code_points("\n".join([*forms, "\n"])), np.cumsum(lengths + 1) - 1
    last, ends_in_s = points[end - 1], points[end - 1] == ord("s")
    is_lower, is_capital = where(str.islower), where(str.isupper, text_of(points[end - lengths]))
    has_letters, is_long = is_lower | is_capital, is_lower & (lengths > 3)
    clues = (
        CAPITAL * is_capital
        | TITLE * (is_capital & ~where(str.isupper))
        | LONG_LOWER * is_long
        | PARTICIPLE * (is_long & (points[end - 1 - ends_in_s] == ord("e")))
        | ENDS_IN_ACUTE * (last == ord("é"))
        | ACCENT * (has_letters & ~where(str.isascii))
        | MARK * ~has_letters
    )
    listed: Ints = np.fromiter(map(_BY_FORM.get, forms, repeat(0)), np.int64, len(forms))
    listed ^= clues
    return listed
