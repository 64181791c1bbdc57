"""Where sentences end."""

import re
from collections.abc import Iterator

from troncon.lexicon import abbreviations
from troncon.lexicon.spelling import INVISIBLE, plain
from troncon.lexicon.tokenizer import Span

_BREAK = r"(?:\r\n|\r(?!\n)|\n)"
_CANDIDATE = re.compile(
    rf"""(?=[.!?…\r\n\f\u2029]) (?:
        (?P<stop> [.!?…] (?: [.!?…{INVISIBLE}] | [^\S\r\n][!?] )*+ )
        (?: ["”’')\]] | \s{{0,3}}[»”] | [^\S\r\n][)\]] | [.!?…{INVISIBLE}] )*+
        (?= \s+ (?P<next> \S{{1,30}} ) )?
      | {_BREAK} [^\S\r\n]*+ {_BREAK} | [\f\u2029] | {_BREAK} (?= [^\S\r\n]*+ [•▪●] )
    )""",
    re.VERBOSE,
)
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
    start = 0
    for candidate in _CANDIDATE.finditer(text):
        end = _end(text, start, candidate) if candidate["stop"] else candidate.end()
        if end is not None and end > start:
            yield from _trimmed(text, start, end)
            start = end
    yield from _trimmed(text, start, len(text))


def line_spans(text: str) -> Iterator[Span]:
    """The non-empty lines of a text, without the whitespace around them."""
    return (line.span() for line in re.finditer(r"\S(?:[^\r\n]*\S)?", text))


def _trimmed(text: str, start: int, end: int) -> Iterator[Span]:
    rest = text[start:end].lstrip()
    if rest:
        start = end - len(rest)
        yield start, start + len(rest.rstrip())


def _end(text: str, start: int, candidate: re.Match[str]) -> int | None:
    """Where the sentence from `start` ends, if it does at this stop."""
    following = candidate["next"] and plain(candidate["next"])
    end = candidate.end()
    if not following or following[0] in ",;:)]":
        return None
    if following == '"' and text.count('"', max(start, end - 2000), end) % 2:
        quote = _SPACED_QUOTE.match(text, end)
        following = text[end : end + 40].lstrip()[1:].lstrip() or "A"
        end = quote.end() if quote else end
    if candidate["stop"].rstrip(INVISIBLE) != "." or end > candidate.end("stop"):
        return None if following[0].islower() else end
    stop = candidate.start()
    if stop - start < 20 and _LIST_NUMBER.fullmatch(text, start, stop):
        return None
    return end if _stop_ends(_word_before(text, stop), following) else None


def _word_before(text: str, stop: int) -> str:
    backwards = plain(text[max(0, stop - 12) : stop])[::-1]
    word = _LAST_WORD.match(backwards)
    return word[0][::-1] if word else ""


def _stop_ends(word: str, following: str) -> bool:
    """Whether a full stop between two words ends the sentence."""
    lower = word.lower()
    if lower in abbreviations.LEADING and word not in ("m", "mm"):
        return False
    if word.isupper() and all(len(part) <= 1 for part in re.split(r"[.-]", word)):
        letters = _LEADING_LETTERS.match(following)
        first = letters[0] if letters else ""
        return first in _STARTERS or (len(word) > 3 and first in _MAY_START_A_NAME)
    if lower in abbreviations.CERTAIN or lower in abbreviations.POSSIBLE or lower == "c.-à-d":
        is_numbered = following[0].isdigit() or following.rstrip(".,;)").strip("IVX") == ""
        is_date = following.startswith("J.")
        return not (following[0].islower() or following[0] == "(" or is_numbered or is_date)
    return len(word) != 1 or word.isdigit() or not following[0].islower()
