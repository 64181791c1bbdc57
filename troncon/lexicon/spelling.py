"""Normal forms of a word, for look-up only: the text itself is never changed."""

import re
import unicodedata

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


def folded(form: str) -> str:
    """A plain form in lower case and without accents."""
    lower = form.lower()
    return lower if lower.isascii() else lower.translate(_UNACCENTED)
