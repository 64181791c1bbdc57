"""Whether a lone line break ends a heading or a note, or only wraps prose.

Nothing here looks behind the spaces before the sentence, since a stream may be cut there.
"""

import re

from troncon.lexicon.spelling import plain
from troncon.lexicon.word_kinds import (
    DANGLING,
    MAY_START_A_NAME,
    OTHER_STARTERS,
    STARTERS,
    common_categories,
    is_order,
    is_verb,
)

#: A line is read no further than this.
WIDEST = 120
#: Prose is seldom wrapped narrower than this.
_NARROWEST = 28
#: In a proportional font, a full line still has this share of its neighbours' characters.
_FULL = 0.72

_GOES_ON = tuple(",;.!?…([«“'’-‐–—/&=+\u00ad¬")
_CLOSED = tuple('.!?…,;:»”"-')
_LINE = re.compile(rf"[^\r\n]{{0,{WIDEST}}}")
_FIRST_WORD = re.compile(r"""[«“"(]?\s?(?P<word>[^\W_]+'?)\s?(?P<then>.?)""")
_AFTER_NOTE = re.compile(r"(?>\r\n|[\r\n]|\Z)[^\S\r\n]{0,20}(?:[\r\nA-ZÀ-Ý0-9•*-]|\Z)")
_NUMBER = re.compile(r"\d+|[IVXL]+|1er|premier")
_MID_LINE = re.compile(r"(?<!\s)[^\S\r\n]{1,2}\Z")


def ends_at_break(text: str, start: int, end: int, following: int) -> bool:
    """Whether the sentence from `start` ends with the line that ends at `end`.

    The next line has its first character at `following`.
    """
    near = max(start, end - 3 * WIDEST)
    *earlier, line = text[near:end].splitlines()
    line = line.strip()
    if _dangles(line):
        return False
    first = _FIRST_WORD.match(plain(text[following : following + 30]))
    if not first or first["word"][0].islower():
        return False
    if not line.endswith(":") and _starts_sentences(first["word"], first["then"]):
        return True
    if not earlier and (near > start or _starts_mid_line(text, start)):
        return near > start  # a line too long to be wrapped; or else one of unknown length
    return _is_short(line, first["word"], text, following, earlier[-1] if earlier else None)


def _is_short(line: str, word: str, text: str, following: int, above: str | None) -> bool:
    """Whether the writer ended a line on purpose, to go by its length and by the next `word`."""
    rest = _LINE.match(text, following)
    assert rest
    below, last = rest[0].rstrip(), line.rpartition(" ")[2]
    if above is None and line.isupper() and len(line) > 3 and not below.isupper():
        return True
    had_room = len(line) + 1 + len(word) < _FULL * max(len(below), len(above or ""))
    is_narrow = above is None and len(line) < _NARROWEST
    is_note = above is None and not below.endswith(_CLOSED) and _AFTER_NOTE.match(text, rest.end())
    if not (had_room or is_narrow or is_note):
        return False
    is_common = word.istitle() and bool(common_categories(word) - {"V"})
    if not is_common and is_verb(last):
        return False  # a name or a number, which is its object
    if had_room or (is_note and (is_narrow or len(below) < _FULL * len(line))):
        return True
    if is_note:
        return is_common and last.islower()
    return is_common or " " not in line or bool(_NUMBER.fullmatch(last))


def _dangles(line: str) -> bool:
    last = plain(line[-20:]).rpartition(" ")[2].rpartition("'")[2]
    is_shouted = len(last) > 1 and last.isupper()
    return line.endswith(_GOES_ON) or (last.lower() if is_shouted else last) in DANGLING


def _starts_sentences(word: str, then: str) -> bool:
    """Whether only the start of a sentence explains a word's capital. `then` comes after it."""
    if word in MAY_START_A_NAME or word in ("Les", "Un", "Une", "D'", "Sa", "Son", "À"):
        return then.islower()
    if word in STARTERS or word in OTHER_STARTERS:
        return then != "-"
    return word.istitle() and then.islower() and is_order(word)


def _starts_mid_line(text: str, start: int) -> bool:
    return bool(_MID_LINE.search(text[max(0, start - 3) : start]))
