"""Words that the end of a printed line has cut in two."""

import re

from troncon.lexicon.index import shared_index
from troncon.lexicon.spelling import plain
from troncon.lexicon.units import key_of

HYPHENS = "-\u2010\u00ad¬"

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_CLITIC = re.compile(
    r"(?:t-)?(?:ils?|elles?|on)|je|tu|[nv]ous|ce|[mt]oi|lui|leur|les?|l[aà]|y|en|ci"
)


def first_word(text: str) -> str:
    word = _WORD.match(text)
    return word[0] if word else ""


def last_word(text: str) -> str:
    return first_word(text[:-60:-1])[::-1]


def is_word(form: str) -> bool:
    return bool(shared_index().find(key_of(plain(form))))


def keeps_hyphen(left: str, right: str) -> bool:
    """Whether a hyphen at a line end is the word's own, as in *peut-être*, or the printer's."""
    if left.endswith("-t"):
        return True
    if is_word(left + right):
        return False
    if is_word(f"{left}-{right}") or (right[0].isupper() and not left.isupper()):
        return True
    before, after = left.rpartition("-")[2], right.partition("-")[0]
    if is_word(before + after):
        return False
    is_clitic = bool(_CLITIC.fullmatch(right) or _CLITIC.fullmatch(after))
    return is_word(before) and (is_clitic or is_word(after))
