"""Where sentences end."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from troncon.lexicon import abbreviations
from troncon.lexicon.spelling import INVISIBLE, plain
from troncon.lexicon.tokenizer import Span


def _after_no_abbreviation(length: int) -> str:
    """A pattern that holds after a word of this length and its stop. Look-behind has one width."""
    words = "|".join(sorted(word for word in abbreviations.ALL if len(word) == length))
    return rf"(?<=[\s('’-][A-Za-zà-ö][a-zà-ö]{{{length - 1}}}\.) (?<!(?i:{words})\.)"


# A full stop that ends a sentence whatever came before its word, if another word follows.
_LONG_WORD = "[A-Za-zà-ö][a-zà-ö]{5}"
_SURE_STOP = " | ".join(
    [
        rf"(?<={_LONG_WORD}\.)",
        *map(_after_no_abbreviation, (4, 5, 3, 2)),
        r"""(?<=[0-9]{3}\.) | (?<=[)\]"»]\.)""",
    ]
)
# One class of characters opens the pattern, so that the search skips quickly over the rest.
_CANDIDATE = re.compile(
    rf"""[.!?…\r\n\f\u2029] (?:
        (?P<sure> (?<=\.) (?:{_SURE_STOP}) \s++ (?=[\w«(—–-]) | (?<=[!?]) \s++ (?=[A-ZÀÉ]) )
      | (?<=[.!?…]) (?P<more_stops> (?: [.!?…{INVISIBLE}] | [^\S\r\n][!?] )*+ )
        (?P<closers> (?: ["”’')\]] | \s{{0,3}}[»”] | [^\S\r\n][)\]] | [.!?…{INVISIBLE}] )*+ )
        (?= \s+ (?P<next> \S{{1,30}} ) )?
      | (?: (?<=\r) \n?+ | (?<=\n) )    # before a blank line or an item of a list
        (?= [^\S\r\n]*+ (?: [\r\n•▪●] | (?: [-–—*] | \d{{1,2}}[.)] ) [^\S\r\n] ) )
      | (?<=[\f\u2029])
    )""",
    re.VERBOSE,
)
_UP_TO_SURE_START = re.compile(rf".*{_LONG_WORD}\.\s+(?=\w)", re.DOTALL)
_NOT_SPACE = re.compile(r"\S")
_LAST_WORD = re.compile(r"(?:[^\W_]|[.-](?=\w))*")
_LEADING_LETTERS = re.compile(r"[^\W\d_]*'?")
_SPACED_QUOTE = re.compile(r'[^\S\r\n]"(?=\s)')
_LIST_NUMBER = re.compile(r"\s*+(?:\d{1,2}(?:\.\d{1,2})*|[IVX]{1,4}|[a-z])")
#: With a capital, these start a sentence even after an initial or an abbreviation.
_STARTERS = frozenset(
    """Il Ils Elle Elles On Je J' Tu Nous Vous Ce C' Cela Ça Cet Cette Ces Les Un Une Mais Et
    Or Puis Dans En Pour Si Quand Son Sa Ses Après Depuis Alors""".split()  # noqa: SIM905
)
_MAY_START_A_NAME = frozenset({"Le", "La", "L'", "De", "Du", "Des"})


def sentence_spans(text: str) -> Iterator[Span]:
    """The sentences of a text, without the whitespace around them."""
    start = _skip_space(text, 0)
    for candidate in _CANDIDATE.finditer(text):
        if candidate.lastgroup == "sure":
            yield start, candidate.start() + 1
            start = candidate.end()
            continue
        if candidate["closers"] is None:
            end: int | None = start + len(text[start : candidate.end()].rstrip())
        else:
            end = _end(text, start, candidate)
        if end is not None and end > start:
            yield start, end
            start = _skip_space(text, end)
    if start < len(text):
        yield start, len(text.rstrip())


def line_spans(text: str) -> Iterator[Span]:
    """The non-empty lines of a text, without the whitespace around them."""
    return (line.span() for line in re.finditer(r"\S(?:[^\r\n]*\S)?", text))


def _last_sure_sentence(text: str) -> int:
    before = _UP_TO_SURE_START.match(text)
    return before.end() if before else 0


def _last_line(text: str) -> int:
    return max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1


class Splitter(NamedTuple):
    spans: Callable[[str], Iterator[Span]]
    #: Quickly, a place near the end where a text can be cut with no change to its spans; or 0.
    last_sure_start: Callable[[str], int]


BY_PUNCTUATION = Splitter(sentence_spans, _last_sure_sentence)
BY_LINE = Splitter(line_spans, _last_line)


def _skip_space(text: str, position: int) -> int:
    word = _NOT_SPACE.search(text, position)
    return word.start() if word else len(text)


def _end(text: str, start: int, candidate: re.Match[str]) -> int | None:
    """Where the sentence from `start` ends, if it does at this stop."""
    _, more_stops, closers, following = candidate.groups()
    stop, end = candidate.span()
    following = following and (following.lstrip(INVISIBLE) or "A")
    if not following or following[0] in ",;:)]":
        return None
    if following == '"' and text.count('"', max(start, end - 2000), end) % 2:
        quote = _SPACED_QUOTE.match(text, end)
        following = text[end : end + 40].lstrip()[1:].lstrip() or "A"
        end = quote.end() if quote else end
    if text[stop] != "." or more_stops.strip(INVISIBLE) or closers or end > candidate.end():
        return None if following[0].islower() else end
    if stop - start < 20 and _LIST_NUMBER.fullmatch(text, start, stop):
        return None
    if text.endswith(("°C", "°F"), 0, stop):
        return end
    return end if _stop_ends(_word_before(text, stop), following) else None


def _word_before(text: str, stop: int) -> str:
    before = text[max(0, stop - 12) : stop]
    if (last := before.rpartition(" ")[2]).isalpha() and plain(last) == last:
        return last
    backwards = plain(before)[::-1]
    word = _LAST_WORD.match(backwards)
    return word[0][::-1] if word else ""


def _stop_ends(word: str, following: str) -> bool:
    """Whether a full stop between two words ends the sentence."""
    lower = word.lower()
    if (lower in abbreviations.LEADING and word not in ("m", "mm")) or word == "Prof":
        return False
    if word.isupper() and all(len(part) <= 1 for part in re.split(r"[.-]", word)):
        letters = _LEADING_LETTERS.match(plain(following))
        first = letters[0] if letters else ""
        return first in _STARTERS or (len(word) > 3 and first in _MAY_START_A_NAME)
    if lower in abbreviations.CERTAIN or lower in abbreviations.POSSIBLE or lower == "c.-à-d":
        is_numbered = following[0].isdigit() or following.rstrip(".,;)").strip("IVX") == ""
        is_date = following.startswith("J.")
        return not (following[0].islower() or following[0] == "(" or is_numbered or is_date)
    return len(word) != 1 or word.isdigit() or not following[0].islower()
