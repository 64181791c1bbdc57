"""Normal forms of a word, for look-up only: the text itself is never changed."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from troncon.arrays import code_points, lengths_of, text_of

INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"

_PLAIN = str.maketrans(
    dict.fromkeys(INVISIBLE, "")
    | dict.fromkeys("’ʼ‘´′`", "'")
    | dict.fromkeys("\u2010\u2011", "-")
    | dict.fromkeys("∙⋅‧・･\u0387", "·")
    | {"\x92": "'", "\x9c": "oe", "\x8c": "Oe"}  # Windows-1252 that was once read as Latin-1
    | {"œ": "oe", "Œ": "Oe", "æ": "ae", "Æ": "Ae", "…": "..."}
    | {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
)
_MAY_CHANGE = re.compile(r"[^ -_a-~à-åç-ÿÀ-ÅÇ-Ý«»]")
_UNACCENTED = "".join(unicodedata.normalize("NFD", chr(point))[0] for point in range(0x180))


def plain(form: str) -> str:
    """The form composed (NFC), without ligatures, invisible characters or curly apostrophes."""
    if (form.isascii() and "`" not in form) or not _MAY_CHANGE.search(form):
        return form
    result = unicodedata.normalize("NFC", form.translate(_PLAIN))
    return result.upper() if form.isupper() else result


def all_plain(forms: list[str]) -> list[str]:
    """The same for many forms, few of which change. The list is changed in place."""
    places = [match.start() for match in _MAY_CHANGE.finditer("".join(forms))]
    if not places:
        return forms
    for number in set(np.searchsorted(np.cumsum(lengths_of(forms)), places, "right").tolist()):
        forms[number] = plain(forms[number])
    return forms


def folded(form: str) -> str:
    """A plain form in lower case and without accents."""
    lower = form.lower()
    return lower if lower.isascii() else lower.translate(_UNACCENTED)


def all_folded(forms: Sequence[str]) -> list[str]:
    """The same for many forms, none of which holds a line break."""
    points = code_points("\n".join(forms).lower())
    latin = code_points(_UNACCENTED).take(points, mode="clip")
    return text_of(np.where(points < len(_UNACCENTED), latin, points)).split("\n")[: len(forms)]
