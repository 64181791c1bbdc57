"""Words that are no French as typed, wherever they stand: *tres*, *bcp*, *un.e*, *cest*."""

import re
from functools import cache

from troncon.files.reading import read_lines
from troncon.lexicon import shapes
from troncon.lexicon.lexicon import TABLES, Lexicon
from troncon.lexicon.readings import OPEN_CLASSES, Entry, Reading

_GLUED = re.compile(
    r"(jusqu|lorsqu|puisqu|qu|[cdjlmnst](?=[aeiouyhàâéèêîôû])|j(?=[a-z]{2})|y(?=a|en))(.+)"
)
#: The dictionary has these as rare words.
GLUED_ALL_THE_SAME = frozenset({"lai", "sil", "sils", "sen", "nen", "den", "jen", "nest"})
_PRONOUNS = frozenset(
    {"il", "ils", "elle", "elles", "on", "un", "une", "en", "à", "a", "au", "aux"}
)


@cache
def chat_spellings() -> dict[str, str]:
    """The word that each stands for."""
    lines = (line.partition(": ") for line in read_lines(TABLES / "chat.spellings"))
    return {
        one: word for word, _, typed in lines if word[:1] != "#" for one in typed.split(", ") if one
    }


def with_accents(form: str, spellings: list[str], lexicon: Lexicon) -> str | None:
    """The one usual word among the `spellings` of a form that is none of them."""
    if len(form) < 5 and not form.isascii():
        return None  # too short to guess which accent is the wrong one
    if len(spellings) > 1:
        spellings = [one for one in spellings if _usual(lexicon.entries(one))]
    return spellings[0] if len(spellings) == 1 else None


def masculine(form: str) -> str | None:
    """*Amis*, from *ami.e.s*."""
    stem, is_plural = shapes.inclusive_stem(form)
    return stem + "s" * (is_plural and stem[-1] not in "sx") if stem else None


def unglued(form: str, spellings: list[str], lexicon: Lexicon) -> tuple[str, str] | None:
    """The two words of *cest* or *leau*, from a form in lower case and its known `spellings`."""
    if (spellings and form not in GLUED_ALL_THE_SAME) or not (match := _GLUED.fullmatch(form)):
        return None
    elided, word = match.groups()
    readings = _usual(lexicon.entries(word)) if lexicon.spellings(word) else []
    is_unit = elided == "d" and f"de {word}" in lexicon.listed
    if is_unit or any(_follows(elided, word, reading) for reading in readings):
        return f"{elided}'", word
    return None


def _usual(entries: list[Entry]) -> list[Reading]:
    return [r for e in entries for r in e.readings if "rare" not in r.features]


def _follows(elided: str, word: str, reading: Reading) -> bool:
    """Whether a reading can come after an elided word. English "last" or "dance" must not pass."""
    category, features = reading
    is_verb = category == "AUX" or (category == "V" and len(word) > 3 and "past" not in features)
    if elided.endswith("qu"):
        return word in _PRONOUNS or len(word) > 2
    if elided in "cy":
        return (category == "AUX" and "p3" in features) or word == "en"
    if elided == "j":
        return (is_verb and {"p1", "sing"} <= features) or (
            category == "CL" and "nom" not in features
        )
    if is_verb and (elided != "d" or "inf" in features) and (len(word) > 2 or elided in "lnt"):
        return True
    if word in ("en", "y") or (elided == "s" and word in ("il", "ils")):
        return elided != "l"
    if elided == "l":
        is_nominal = category in ("N", "ADJ") and "plur" not in features and "shy" not in features
        return word in ("un", "une", "on", "autre", "eau", "air", "an") or (
            is_nominal and len(word) > 3
        )
    is_content = category in OPEN_CLASSES and len(word) > 3
    return elided == "d" and (is_content or word in ("un", "une", "eau", "eux", "ici", "elle"))
