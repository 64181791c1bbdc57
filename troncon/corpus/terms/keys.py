"""The key of a word, which its inflected and differently capitalised forms share.

A key is in lower case, but for that of a preposition or an article, which is in capitals: the
key of *vitesses des vents* is `vitesse DE LE vent`.
"""

from functools import lru_cache
from typing import NamedTuple

from troncon.lexicon.index import shared_index
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.spelling import folded, plain

ARTICLE = "LE"

_CONTENT = frozenset({"NOUN", "PROPN", "ADJ", "VERB", "ADV", "X"})
_FUNCTION_WORDS = {
    "d'": "DE",
    "du": f"DE {ARTICLE}",
    "des": f"DE {ARTICLE}",
    "au": f"À {ARTICLE}",
    "aux": f"À {ARTICLE}",
    "a": "À",
    **dict.fromkeys(["la", "l'", "les"], ARTICLE),
}


class Keys(NamedTuple):
    #: Inside a term. An adjective keeps its gender, which is that of its noun.
    inside: str
    #: As a term of its own.
    alone: str
    is_content: bool = True


def content_words(key: str) -> list[str]:
    return [word for word in key.split(" ") if not word.isupper()]


class KeyMaker:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        #: From a word's plain form, lemma, part of speech and features.
        self.keys = lru_cache(maxsize=1 << 16)(self._keys)

    def _keys(self, form: str, lemma: str, pos: str, features: str) -> Keys:
        lower, lemma = form.lower(), plain(lemma).lower()
        if pos in ("ADP", "DET"):
            key = _FUNCTION_WORDS.get(lower, lower.upper())
            return Keys(key, key, is_content=False)
        if pos == "ADJ" or "Tense=Past|VerbForm=Part" in features:
            return Keys(self._singular(form, lemma, pos), lemma, pos in _CONTENT)
        key = self._common_noun(form) if pos in ("PROPN", "X") else lemma
        return Keys(key, key, pos in _CONTENT)

    def _singular(self, form: str, lemma: str, pos: str) -> str:
        """An adjective or a participle in the singular of its own gender."""
        word = form
        if not form.islower():  # a capital may have lost its accent
            entries = self._lexicon.entries(form, opening=True)
            word = next((e.form for e in entries if e.category in ("ADJ", "V")), form).lower()
        if word == lemma or not word.endswith(("s", "x")):
            return word
        if word.endswith("es"):
            return word[:-1]
        if pos == "ADJ":
            return lemma
        readings = (r for entry in self._lexicon.entries(word) for r in entry.readings)
        is_invariable = any("ppast" in r.features and "plur" not in r.features for r in readings)
        return word if is_invariable else word[:-1]

    def _common_noun(self, form: str) -> str:
        """What was taken for a name may be a noun with a capital, as in a title."""
        spellings = shared_index().find(folded(form))
        if not spellings or any(spelling[0].isupper() for spelling in spellings):
            return form.lower()
        for entry in self._lexicon.entries(form):
            if entry.category in ("N", "ADJ") and not entry.has("proper"):
                if entry.has("sing"):
                    return entry.form
                return entry.form[:-1] if entry.form.endswith("s") else plain(entry.lemma).lower()
        return form.lower()
