"""Cutting text into tokens. A word is what stands between spaces; it holds one token or more."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from troncon.lexicon import abbreviations, shapes
from troncon.lexicon.spelling import plain

if TYPE_CHECKING:
    import regex

Span = tuple[int, int]
_HyphenTest = Callable[[str, str], bool]

_CLITIC = r"""
    -(?: t[-'](?:ils?|elles?|on) | je|tu|ils?|elles?|on|nous|vous|ce|moi|toi|lui|leur|les?|la|y|en )
    (?![\p{L}\p{N}]) | -[mtl]'(?=en\b|y\b|$)
"""
# A clitic ends its word, but for more clitics: "Aix-en-Provence" holds none.
_ENDING = rf"(?: (?:{_CLITIC}) (?:en|y)? )++ (?!-\p{{L}}) | -(?:ci|là)(?![\p{{L}}\p{{N}}]|-\p{{L}})"
_SHORT = "|".join(sorted(abbreviations.LEADING - {"m", "mm"} | abbreviations.CERTAIN))
_ADDRESS = r"""
      (?: https?:// | ftp:// | www\. ) [^\s<>"«»]* [^\s<>"«».,;:!?')\]]     # a URL
    | [\w.+-]{1,64} @ [\w-]+ (?: \.[\w-]+ )+                              # an e-mail address
    | @\w++                                                                 # a handle
    | [\w-]{1,64} \.(?:com|org|net|fr|be|ch|eu) (?:/[\w/-]*)? (?![\w.]\w)   # a site
"""
_OTHER = rf"""
      (?<![\w)%.,+−±–-]) {shapes.SIGNED}
    | (?: [cçdjlmnsty] | (?:jus|lors|puis|quoi)?qu ) ' (?!')                 # an elided word
    | (?: celui|celles?|ceux|jusque|par|de ) -(?:ci|là) \b
    | (?-i: \p{{Lu}}\.(?:-?\p{{Lu}}\.)* -?\p{{Lu}} (?![\p{{L}}']) (?:\.(?!\.))?    # C.A.P., J.-C.
          | (?:\p{{Lu}}|MM) \.(?!\.) )                                      # an initial
    | (?: {_SHORT} | c\.-à-d ) \.(?!\.) | n°s? | °[CF](?!\w)
    | (?<!\d) \d+ (?: [.,:/·] \d+ )++ (?![\p{{L}}\p{{N}}])                  # 8,50  12:30  1/2
    | (?<!\d) \d+ (?: [.,·] \d+ )++
    | (?={_ENDING}) (?: {_CLITIC} | -(?:ci|là) )
    | [\p{{L}}\p{{N}}] [\p{{L}}\p{{N}}\p{{M}}]*                             # a word or a compound
      (?: (?!{_ENDING}) [-'&·] [\p{{L}}\p{{N}}] [\p{{L}}\p{{N}}\p{{M}}]* )*
      (?-i: \( (?:[nlt]?es?|s|x) \) s? )*                                     # salarié(e)s
    | \.{{2,}} | -{{2,}} | \X
"""
#: Only a word with one of these may hold a file name, a ratio or an inclusive form.
_MAY_BE_SHAPED = re.compile(r"[./\\·•][\w~]|-(?:es?|s)\b")
_LETTERS = "[a-zA-ZÀ-ÖÙ-Üà-öù-ü]"
# A short cut for most words. Each group is a token, unless the stop ends an abbreviation. A
# compound is taken only if its parts are too long to be clitics.
_COMMON_WORD = re.compile(
    rf"""([("«])? ([cdjlmnstCDJLMNST]['’] | [qQ]u['’])?
        (?P<core> {_LETTERS}++ (?: -(?!(?i:elles)) {_LETTERS}{{5,}}+ )*+ | [0-9]+ )
        ( -(?:je|tu|(?:t-)?(?:il|elle|on)|ils|elles|nous|vous|moi|toi) )?
        ([)"»%])? (?: ([,;:!?…] | \.\.\.) | (?<![A-ZÀ-Ü]) (?P<stop> \.) )?""",
    re.VERBOSE,
)
_WORD = re.compile(r"\S+")
# A pattern for each character: one that starts with a literal is searched many times faster.
_THOUSANDS = {
    space: re.compile(rf"{space}(?<=\d.)(?=\d{{3}}(?!\d))") for space in "\u00a0\u202f\u2009"
}
_BROKEN_WORD = re.compile(r"\u00ad(?:\r\n?|\n)(?=\w)")
_LINE_END_HYPHENS = {
    hyphen: re.compile(
        rf"{hyphen}(?<=[^\W_].)[ \t]*+(?:\r\n?|\n)[ \t]*+(?=[^\W_])(?!(?:et|ou)\s\S+-)"
    )
    for hyphen in "-\u2010¬"
}
#: Stands in a word for the line break after a hyphen.
_BREAK = "\u2060"
_HALVES = re.compile(rf"([\w\u00ad-]+?)-{_BREAK}+(?=([\w-]+))")
_SURE_CLITIC = re.compile(r"(?:t-)?(?:je|ils?|elles?|on|nous|vous|moi|toi|y)")


def joined(text: str) -> str:
    """The text, at the same length, without the spaces that fall inside a token.

    Those are the narrow spaces of "12 500" and a line break after a hyphen, soft or not.
    """
    for space, thousands in _THOUSANDS.items():
        if space in text:
            text = thousands.sub("·", text)
    if "\u00ad" in text:
        text = _BROKEN_WORD.sub(lambda match: "\u00ad" * len(match[0]), text)
    if "\n" in text or "\r" in text:
        for hyphen, at_line_end in _LINE_END_HYPHENS.items():
            if hyphen in text:
                text = at_line_end.sub(lambda match: "-".ljust(len(match[0]), _BREAK), text)
    return text


def is_compound(first: str, second: str) -> bool:
    """Whether the hyphen between two halves at a line's end belongs to the word, by their looks."""
    is_name = second[0].isupper() and not first.isupper()
    return is_name or not (first[-1] + second[0]).isalpha() or bool(_SURE_CLITIC.fullmatch(second))


def _mended(word: str, keeps_hyphen: _HyphenTest) -> str:
    """A word of a `joined` text, in which each hyphen that only ended a line is a soft one."""

    def mend(halves: re.Match[str]) -> str:
        first, second = map(plain, halves.groups())
        if not first or keeps_hyphen(first, second):
            return halves[0]
        return halves[1].ljust(len(halves[0]), "\u00ad")

    return _HALVES.sub(mend, word)


def split_word(word: str, keeps_hyphen: _HyphenTest = is_compound) -> list[str]:
    """The tokens of a word, which cover it."""
    if word.isalpha() and "ʼ" not in word:
        return [word]
    if (common := _COMMON_WORD.fullmatch(word)) and not (
        common["stop"] and common["core"].lower() in abbreviations.ALL
    ):
        return list(filter(None, common.groups()))
    return _split_any(_mended(word, keeps_hyphen) if _BREAK in word else word)


@cache
def _token(*, with_shapes: bool) -> "regex.Pattern[str]":
    """The shapes are slow to compile and to try, and few words need them."""
    import regex  # slow to import, and a short text may have no use for it

    shaped = [shapes.FILE, shapes.RATIO, shapes.INCLUSIVE] if with_shapes else []
    return regex.compile("|".join([_ADDRESS, *shaped, _OTHER]), regex.VERBOSE | regex.IGNORECASE)


def _split_any(word: str) -> list[str]:
    simple = plain(word)
    token = _token(with_shapes=bool(_MAY_BE_SHAPED.search(simple)))
    if simple == word:
        return token.findall(word)
    if simple == word.replace("’", "'"):
        ends = [match.end() for match in token.finditer(simple)]
    else:
        ends = _respelled_ends(word, token)
    return [word[start:end] for start, end in pairwise([0, *ends])]


def _respelled_ends(word: str, token: "regex.Pattern[str]") -> list[int]:
    """Cut the plain spelling of a word, and carry the cuts back to the word as typed."""
    import regex

    letters = regex.findall(r"\X", word)
    spellings = [plain(letter) for letter in letters]
    typed_ends = accumulate(map(len, letters))
    typed_end = dict(zip(accumulate(map(len, spellings)), typed_ends, strict=True))
    cuts = [typed_end.get(match.end()) for match in token.finditer("".join(spellings))]
    return [cut for cut in cuts if cut] or [len(word)]


@lru_cache(maxsize=1 << 16)
def _spans_in(word: str) -> list[Span]:
    return list(pairwise(accumulate(map(len, split_word(word)), initial=0)))


def token_spans(text: str) -> list[Span]:
    """The tokens of a text, which cover all of it but whitespace."""
    return [
        (word.start() + start, word.start() + end)
        for word in _WORD.finditer(joined(text))
        for start, end in _spans_in(word[0])
    ]
