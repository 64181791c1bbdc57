"""Readings from the shape and the ending of a token, for what no dictionary can list."""

import re
import unicodedata

from troncon.lexicon import shapes
from troncon.lexicon.readings import Entry, entry

_ROMAN = r"(?=[IVXLC])C{0,3}(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})"
_SHAPES = {
    r"[+−±–-]?\d+(?:[.,:/·-]\d+)*": ["NUM+digits"],
    rf"(?:\d+|{_ROMAN})-?(?:ers?|[èe]?res?|i?[èe]mes?|es?|nde?s?)": ["ADJ+ord", "N"],
    r"[+−±–-]?\d+[^\W\d_]+\d*": ["N+digits"],
    r"(?:https?://|ftp://|www\.).+|.*@.+|.+\.(?:com|org|net|fr|be|ch|eu)(?:/.*)?": ["N+proper"],
}
_SHAPE = re.compile("|".join(f"({pattern})" for pattern in _SHAPES))
_CODES_OF_SHAPES = list(_SHAPES.values())
_IN_PATH = re.compile(r"[./\\]\w")
_ROMAN_NUMERAL = re.compile(_ROMAN)
_INITIALS = re.compile(r"[^\W\d_](?:\.?-?(?<=[.-])[^\W\d_])*\.?")

# Each ending adds its readings to those of a noun and an adjective. The longest one counts.
_ENDINGS = {
    "ment": "ADV",
    "er ir": "V+inf",
    "ant": "V+ppres",
    "é": "V+ppast+masc+sing",
    "ée": "V+ppast+fem+sing",
    "és": "V+ppast+masc+plur",
    "ées": "V+ppast+fem+plur",
    "e a ait it": "V+ind+p3+sing",
    "ent ront èrent": "V+ind+p3+plur",
    "ais rai": "V+ind+p1+sing",
    "es ras": "V+ind+p2+sing",
    "ons": "V+ind+p1+plur",
    "ez": "V+ind+p2+plur V+imp+p2+plur",
    "isme ismes iste istes ique iques tions ité ités age ages ie ies ette ettes": "",
}
_NUMBER_OF_ENDING = {end: n for n, ends in enumerate(_ENDINGS, 1) for end in ends.split()}
#: For no ending and for each: the category and the readings of each entry.
_GUESSES = [
    [entry("", one).having("unknown")[2:] for one in ("N", "ADJ", code) if one]
    for code in ("", *_ENDINGS.values())
]


def by_shape(form: str) -> list[Entry]:
    """The entries of a number, an address, a symbol or a punctuation mark; none for a word."""
    if form.isalpha() and form[0] not in "IVX":
        return []
    if match := _SHAPE.fullmatch(form):
        return [entry(form, code) for code in _CODES_OF_SHAPES[(match.lastindex or 1) - 1]]
    if any(character.isalnum() for character in form):
        if "/" in form and shapes.is_a(shapes.RATIO, form):
            return [entry(form, "N+digits" if form[0].isdigit() else "N+unit")]
        is_file = _IN_PATH.search(form) and shapes.is_a(shapes.FILE, form)
        return [entry(form, "N+proper")] if is_file else []
    return [entry(form, "N+unit" if unicodedata.category(form[0]) == "Sc" else "PUNCT")]


def by_capitals(form: str) -> list[Entry]:
    """The entries that a word in capitals has besides its own: a numeral, an initial."""
    entries = []
    if _ROMAN_NUMERAL.fullmatch(form):
        entries.append(entry(form, "NUM+roman"))
    if _INITIALS.fullmatch(form):
        entries.append(entry(form, "N+proper+initial"))
    return entries


def by_ending(word: str) -> list[Entry]:
    """The entries of an unknown word, given in lower case."""
    return [Entry(word, word, *guess) for guess in _GUESSES[ending_of(word)]]


def ending_of(word: str) -> int:
    """A number for what the ending of a word in lower case suggests."""
    for size in range(min(5, len(word) - 2), 0, -1):
        if (number := _NUMBER_OF_ENDING.get(word[-size:])) is not None:
            return number
    return 0
