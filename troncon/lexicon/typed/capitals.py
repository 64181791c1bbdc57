"""Capitals that make no name: after the mark of a list, and in Title Case."""

import re
from collections.abc import Sequence

from troncon.lexicon.readings import OPEN_CLASSES
from troncon.lexicon.typed.window import Window, Word
from troncon.lexicon.word_kinds import is_order, words_of

#: After one of these, a capital says little. The empty form is the boundary of a sentence.
OPENERS = frozenset(["", "..", "...", "--", *'.!?:;«"“([-–—•*▪●►→>#'])
#: Titles often leave these in lower case.
SMALL_WORDS = words_of(
    "dans pour avec sans sous vers chez entre contre leur leurs cette mais après"
)
#: First names that the dictionary has as words.
FIRST_NAMES = words_of(
    """marie pierre jean jacques rose claire blanche olivier martin clément marine violette louis
    marguerite constance aimé désiré manuel victoire aurore serge robert roger paris france"""
)
_PARTICLES = frozenset({"de", "du", "des", "d'", "le", "la", "l'", "et", "en"})
_LABEL = re.compile(r"\d{1,2}(?:\.\d{1,2})*|[a-z]\.?|[ivx]{1,4}|bis")
_LONGEST_MARK = 6


def follows_list_mark(window: Window) -> bool:
    """Whether only marks stand before a word in its sentence: `2)`, `(a)`, `1.3`, `###`."""
    for offset in range(-1, -_LONGEST_MARK - 2, -1):
        word = window.at(offset)
        if not word.form:
            return True
        if word.is_break or word.form == "°":
            continue
        is_closed = window.at(offset + 1).is_break or not word.form[0].isalpha()
        is_initial = word.form.endswith(".") and is_order(window.at(0).form)
        if not (_LABEL.fullmatch(word.form) and (is_closed or is_initial)):
            return False
    return False


def is_title(words: Sequence[Word]) -> bool:
    """Whether a sentence whose long words all have capitals is a title, rather than names.

    The words have the readings that they would have in lower case.
    """
    known = [w for w in words if "unknown" not in w.features and w.form not in FIRST_NAMES]
    inner = [w for w in known if w.is_capital and w is not words[0] and len(w.form) > 1]
    if any("ind" in w.features and w.is_only_verb for w in inner):
        return True
    closed = [w for w in inner if w.categories - OPEN_CLASSES - {"NUM"}]
    if any(w.form not in _PARTICLES for w in closed):
        return True
    starts_as_prose = bool(words[0].categories - OPEN_CLASSES)
    has_verb = any("V" in w.categories for w in inner)
    return len(inner) > 1 and (starts_as_prose or has_verb) and (has_verb or bool(closed))
