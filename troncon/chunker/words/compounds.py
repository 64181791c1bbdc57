"""A user's token of several words is chunked as its first, but its lemma is that of the whole."""

import re
from dataclasses import replace

import numpy as np

from troncon.arrays import lengths_of
from troncon.documents.passages import given_tokens, texts_of
from troncon.documents.wording import Outline
from troncon.documents.words import POS, Words
from troncon.lexicon.index import shared_index
from troncon.lexicon.spelling import plain
from troncon.lexicon.units import key_of

_PARTING = re.compile(r"[\s_]+")


def with_compounds(words: Words, batch: Outline) -> Words:
    if not (given := given_tokens(batch.sentences)):
        return words
    is_wider = words.end - words.start > lengths_of(words.forms)[words.form] + 1
    texts, forms = texts_of(batch.sentences), list(words.forms)
    lemmas = {lemma: number for number, lemma in enumerate(words.lemmas)}
    form, lemma = words.form.copy(), words.lemma.copy()
    for row in np.flatnonzero(is_wider & np.isin(words.sentence, list(given))).tolist():
        parts = _PARTING.split(texts[words.sentence[row]][words.start[row] : words.end[row]])
        if len(parts) > 1 and plain(parts[0]).lower() == forms[form[row]].lower():
            whole = _lemma(parts, words.lemmas[lemma[row]], POS[words.pos[row]])
            form[row], lemma[row] = len(forms), lemmas.setdefault(whole, len(lemmas))
            forms.append(plain(" ".join(parts)))
    return replace(words, form=form, lemma=lemma, forms=forms, lemmas=list(lemmas))


def _lemma(parts: list[str], of_first: str, pos: str) -> str:
    whole = " ".join(parts)
    if pos == "PROPN":
        return whole
    if pos not in ("NOUN", "ADJ", "VERB", "AUX"):
        return whole.lower()
    # Only the dictionary knows which other words agree, as in *cartes bleues*.
    for codes, listed in shared_index().find(key_of(plain(whole))).values():
        for code, lemma in zip(codes.split("|"), listed, strict=True):
            if pos == "NOUN" and code.startswith("N") and lemma:
                return lemma
    return " ".join([of_first, *parts[1:]])
