"""Where sentences end."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from troncon.lexicon import abbreviations
from troncon.lexicon.line_breaks import WIDEST, ends_at_break
from troncon.lexicon.spelling import INVISIBLE, plain
from troncon.lexicon.stops import marks_of
from troncon.lexicon.tokenizer import Span
from troncon.lexicon.word_kinds import (
    DANGLING,
    MAY_START_A_NAME,
    OTHER_STARTERS,
    STARTERS,
    common_categories,
    is_verb,
    words_of,
)

#: A doubtful sentence end is settled only once this many characters after it have been read.
_LOOKAHEAD = WIDEST + 40
#: In characters. From this length on, arrays cost less than they save.
_LONG = 16_000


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
_EMOJI = "\u2600-\u27bf\u2b50\U0001f1e6-\U0001faff"
_EMOJIS = rf"(?: [^\S\r\n]? [{_EMOJI}] | [\ufe0f\u200d] )"
_MOUTH = "-?[()DPp]++"
_SMILEY = rf"(?: [^\S\r\n]? (?: [:;]{_MOUTH} | \^\^ | <3 ) (?!\S) )"
_FOOTNOTE = r"""(?: (?: [^\S\r\n] | (?<=\]), )?
      \[ (?: \d[\d,;–-]{0,11} | [a-z] | (?:note|réf\.|[Nn])\s[\w ]{1,12} ) \]
    | \(\d{1,3}\) | [⁰¹²³⁴-⁹*†]++ )"""
_CLOSER = rf"""(?: ["”’')\]] | \s{{0,3}}[»”] | [^\S\r\n][)\]] | [.!?…{INVISIBLE}]
    | {_FOOTNOTE} | {_EMOJIS} | {_SMILEY} | (?<=[A-Za-zà-ÿ]{{4}}\.) \d{{1,3}} (?=\s[A-ZÀ-Ý]) )"""
# One class of characters opens the pattern, so that the search skips quickly over the rest.
_CANDIDATE = re.compile(
    rf"""[.!?…\r\n\f\u2029:;{_EMOJI}] (?:
        (?P<sure> (?<=\.) (?:{_SURE_STOP}) \s++ (?=[\w«(—–-]) | (?<=[!?…]) \s++ (?=[A-ZÀÉ«—–]) )
      | (?<=[.!?…]) (?P<more_stops> (?: [.!?…{INVISIBLE}] | [^\S\r\n][!?] | \s\.(?!\w\w) )*+ )
        (?P<closers> (?: (?!\s[\w—–]) {_CLOSER} )*+ )
        (?= \s+ (?P<next> \S{{1,30}} ) | (?P<glued> [A-ZÀ-Ý] [a-zà-ÿœ'’] | [AÀ]\ [a-z] ) | )
      | (?: (?<=\r) \n?+ | (?<=\n) )
        (?: (?= [^\S\r\n]*+ (?: [\r\n•▪●] | (?: [-–—*] | \d{{1,2}}[.)] | [a-z]\) ) [^\S\r\n] ) )
          | (?P<line> [^\S\r\n]*+ ) (?= [A-ZÀ-ÝŒ0-9«“"] ) )
      | (?<=[\f\u2029])
      | (?: (?<=[{_EMOJI}]) | (?<=\s[:;]) {_MOUTH} ) {_EMOJIS}*+
        (?= \s++ (?P<then> \w{{1,30}}['’]? ) )
    )""",
    re.VERBOSE,
)
# What follows a line break bears on it, so a text is not cut inside the line after one.
_UP_TO_SURE_END = re.compile(
    rf""".* \. (?<={_LONG_WORD}\.) (?=\s+\w)
        (?: (?=[^\S\r\n]*[\r\n]) | (?<=\S[^\r\n]{{{WIDEST}}}) )""",
    re.DOTALL | re.VERBOSE,
)
_NOT_SPACE = re.compile(r"\S")
_LAST_WORD = re.compile(r"(?:[^\W_]|[.-](?=\w))*")
_LEADING_LETTERS = re.compile(r"[^\W\d_]*'?")
_SPACED_QUOTE = re.compile(r'[^\S\r\n]"(?=\s)')
_LIST_NUMBER = re.compile(r"\s*+(?:\d{1,2}(?:\.\d{1,2})*|[IVX]{1,4}|[a-z])")
_CLOSERS = frozenset('"”»)]')
_LETTER = re.compile(r"[^\W\d_]")
_SUBJECTS = words_of("je j' tu t' on il ils elle elles nous vous c' ça ca moi ya faut")
#: Who speaks, as in "Quoi ? dit-il" or "Déjà ! s'écria Anne".
_SPEECH_TAG = re.compile(
    r"""(?: (?:me|te|se|lui|leur|nous|vous)\s | [mts]' )?
    (?: \w+-(?:t-)?(?:je|ils?|elles?|on)\b | (?:dit|fit|reprit|répond\w*|demand[ea]\w*)\b
      | (?:é?cri|ajout|murmur|lanc|lanç|souffl|répliqu|interroge?|exclam|étonn)(?:a|e|ait)\b )""",
    re.VERBOSE,
)
#: After an abbreviation: an article of a code (L. 217-4, R412-6), or another abbreviation.
_REFERENCE = re.compile(
    rf"\s+(?:(?:[LRDA]|L\.?O)(?:\.?\*?\s?)\d|(?:C\.\s?)?(?i:{'|'.join(abbreviations.CHAINED)})\.)"
)
_TECHNICAL = re.compile(r"@|://|www\.|[_=\\/]|\w\(")


def sentence_spans(text: str) -> Iterator[Span]:
    """The sentences of a text, without the whitespace around them."""
    return _spans_mark_by_mark(text) if len(text) < _LONG else _spans_at_once(text)


def _spans_mark_by_mark(text: str) -> Iterator[Span]:
    start = _skip_space(text, 0)
    for candidate in _CANDIDATE.finditer(text):
        if candidate.lastgroup == "sure":
            yield start, candidate.start() + 1
            start = candidate.end()
        elif candidate.start() >= start and (end := _end(text, start, candidate)):
            yield start, end
            start = _skip_space(text, end)
    if start < len(text):
        yield start, len(text.rstrip())


def _spans_at_once(text: str) -> Iterator[Span]:
    marks = marks_of(text)
    starts, ends = [_skip_space(text, 0), *marks.starts.tolist()], marks.ends.tolist()
    latest = np.array(starts)[marks.ends.searchsorted(marks.doubtful, "right")].tolist()
    start = done = 0
    for place, earliest, is_exclaimed in zip(
        marks.doubtful.tolist(), latest, marks.are_exclaimed.tolist(), strict=True
    ):
        if start < earliest:
            start = earliest
        if place < done or (is_exclaimed and not text[start].islower()):
            continue
        if candidate := _CANDIDATE.match(text, place):
            done, is_sure = candidate.end(), candidate.lastgroup == "sure"
            if end := place + 1 if is_sure else place >= start and _end(text, start, candidate):
                ends.append(end)
                starts.append(start := _skip_space(text, end))
    if max(start, starts[len(marks.starts)]) < len(text):
        ends.append(len(text.rstrip()))
    return zip(sorted(starts), sorted(ends), strict=False)


def line_spans(text: str) -> Iterator[Span]:
    """The non-empty lines of a text, without the whitespace around them."""
    return (line.span() for line in re.finditer(r"\S(?:[^\r\n]*\S)?", text))


def _last_sure_sentence(text: str) -> int:
    before = _UP_TO_SURE_END.match(text)
    return before.end() if before else 0


def _last_line(text: str) -> int:
    return max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1


class Splitter(NamedTuple):
    spans: Callable[[str], Iterator[Span]]
    #: Quickly, a place near the end where a text can be cut with no change to its spans; or 0.
    last_sure_start: Callable[[str], int]

    def settled(self, text: str, *, is_whole: bool) -> tuple[list[Span], int]:
        """The sentences that more text could not change, and where to cut the others off.

        The spaces before a sentence stay with it: they show whether it starts a line.
        """
        spans, rest = list(self.spans(text)), len(text)
        if is_whole:
            return spans, rest
        while spans and len(text) - rest < _LOOKAHEAD:
            rest = spans.pop()[0]
        return spans, max(spans[-1][1] if spans else 0, rest - 3)


BY_PUNCTUATION = Splitter(sentence_spans, _last_sure_sentence)
BY_LINE = Splitter(line_spans, _last_line)


def _skip_space(text: str, position: int) -> int:
    word = _NOT_SPACE.search(text, position)
    return word.start() if word else len(text)


def _end(text: str, start: int, candidate: re.Match[str]) -> int | None:
    """Where the sentence from `start` ends, if it does at this candidate."""
    kind = candidate.lastgroup
    if kind in ("next", "closers"):
        return _end_at_stop(text, start, candidate)
    if kind == "glued":
        return candidate.end() if _glued_stop_ends(text, start, candidate) else None
    if kind == "then":
        return candidate.end() if _emoji_ends(text, start, candidate) else None
    end = candidate.start()
    while text[end - 1].isspace():
        end -= 1
    is_end = kind != "line" or ends_at_break(text, start, end, candidate.end())
    return end if is_end else None


def _end_at_stop(text: str, start: int, candidate: re.Match[str]) -> int | None:
    more_stops, closers, following = candidate.group("more_stops", "closers", "next")
    stop, end = candidate.span()
    following = following and (following.lstrip(INVISIBLE) or "A")
    if not following or following[0] in ",;:)]":
        return None
    if following == '"' and text.count('"', max(start, end - 2000), end) % 2:
        quote = _SPACED_QUOTE.match(text, end)
        following = text[end : end + 40].lstrip()[1:].lstrip() or "A"
        end = quote.end() if quote else end
    if text[stop] != "." or more_stops.strip(INVISIBLE) or closers or end > candidate.end():
        return end if not following[0].islower() or _chat_ends(text, start, candidate) else None
    if stop - start < 20 and _LIST_NUMBER.fullmatch(text, start, stop):
        return None
    if text.endswith(("°C", "°F"), 0, stop):
        return end
    word = _word_before(text, stop)
    if word.lower() in abbreviations.ALL and _REFERENCE.match(text, end):
        return None
    return end if _stop_ends(word, following) else None


def _chat_ends(text: str, start: int, candidate: re.Match[str]) -> bool:
    """Whether `?` or `!` ends a sentence though a small letter follows, as it does in chat."""
    marks = candidate[0]
    if not ("?" in marks or ("!" in marks and text[start].islower())):
        return False
    before = text[max(start, candidate.start() - 300) : candidate.start()]
    after = plain(text[candidate.start("next") : candidate.start("next") + 40])
    if "?" in marks:
        may_end = text[start].islower() or _first_word(after) in _SUBJECTS
    else:
        may_end = " " in before.strip()  # one word before "!" is an interjection
    return (
        may_end
        and _CLOSERS.isdisjoint(marks)
        and not (_SPEECH_TAG.match(after) or _is_open(before))
    )


def _is_open(text: str) -> bool:
    """Whether a text ends inside brackets or a quotation."""
    return text.count('"') % 2 > 0 or any(text.rfind(a) > text.rfind(b) for a, b in ("()", "«»"))


def _emoji_ends(text: str, start: int, candidate: re.Match[str]) -> bool:
    """An emoji stands for a stop, unless it opens the sentence or stands for a word."""
    before = text[max(start, candidate.start() - 30) : candidate.start()]
    word = plain(candidate["then"])
    if not _LETTER.search(before) or before.split()[-1].lower() in DANGLING:
        return False
    if "\n" in text[candidate.end() : candidate.start("then")]:
        return True
    if not word[0].isupper():
        return word in _SUBJECTS
    return _is_common(word) or not is_verb(plain(before.split()[-1]).rpartition("'")[2])


def _glued_stop_ends(text: str, start: int, candidate: re.Match[str]) -> bool:
    """Whether a stop with no space after it ends a sentence, rather than lying in an address."""
    stop, end = candidate.span()
    before, after = text[max(start, stop - 60) : stop], text[end : end + 60].split()[0]
    whole = before.rpartition(" ")[2].rpartition("\n")[2] + candidate[0] + after
    if _TECHNICAL.search(whole) or not _LETTER.search(before) or candidate[0][-1] in "\"'’":
        return False
    if candidate[0] != ".":
        return True
    word, first = _word_before(text, stop), _first_word(plain(after))
    if word.lower() in abbreviations.ALL - {"etc"} and first not in STARTERS | MAY_START_A_NAME:
        return False
    word = word.rpartition(".")[2] if word[-2:].islower() else word
    is_prose = _is_starter(first) or bool(common_categories(word if word.islower() else first))
    if word.istitle() and not _is_starter(first):
        return False  # "System.Out", "Anne.Marie"
    return is_prose and _stop_ends(word, after)


def _is_starter(word: str) -> bool:
    return word in STARTERS or word in MAY_START_A_NAME or word in OTHER_STARTERS


def _is_common(word: str) -> bool:
    return _is_starter(word) or bool(common_categories(word))


def _first_word(text: str) -> str:
    letters = _LEADING_LETTERS.match(text)
    return letters[0] if letters else ""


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
        first = _first_word(plain(following))
        return first in STARTERS or (len(word) > 3 and first in MAY_START_A_NAME)
    if lower in abbreviations.CERTAIN or lower in abbreviations.POSSIBLE or lower == "c.-à-d":
        is_numbered = following[0].isdigit() or following.rstrip(".,;)").strip("IVX") == ""
        is_date = following.startswith("J.")
        return not (following[0].islower() or following[0] == "(" or is_numbered or is_date)
    if word in ("v", "s", "n", "t", "c") and not _is_starter(_first_word(plain(following))):
        return False  # "v. Cass.", "art. 3 et s. C. civ.", "t. II"
    return len(word) != 1 or word.isdigit() or not following[0].islower()
