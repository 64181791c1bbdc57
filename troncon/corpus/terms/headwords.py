"""The dictionary form of a term: singular, with its agreements, and capitals only where due."""

from itertools import takewhile

from troncon.corpus.terms.candidates import LISTED
from troncon.corpus.terms.counts import Candidate
from troncon.lexicon.index import shared_index
from troncon.lexicon.spelling import folded, plain
from troncon.lexicon.tokenizer import token_spans
from troncon.lexicon.units import key_of

_NAMES = ("name", "acronym")
#: A capital belongs to a term if it has it this often, where no sentence calls for one.
_USUALLY = 3 / 4
_LONGEST_ACRONYM = 4


def headword(candidate: Candidate, forms: list[tuple[str, int]]) -> str:
    """`forms` are the candidate's."""
    key, commonest = candidate.key, forms[0][0]
    if commonest == key:
        return key
    if candidate.kind in _NAMES:
        return _best_name(candidate.kind, forms)
    if candidate.kind in ("adjective", "verb") and " " not in key:
        return _with_ligatures(key, commonest)
    if name := _capitalised(candidate):
        return name
    head = list(takewhile(lambda word: not word.isupper(), key.split(" ")))
    model = _model(forms, " ".join(head))
    return model if _is_always_plural(model, candidate) else _inflected(model, head)


def _best_name(kind: str, forms: list[tuple[str, int]]) -> str:
    """A name is in capitals only in titles."""
    fitting = (form for form, _ in forms if form.isupper() == (kind == "acronym"))
    return next((form for form in fitting if not form.islower()), forms[0][0])


def _capitalised(candidate: Candidate) -> str | None:
    """The form of a term that is used as a name: *Nations unies*, *Code civil*."""
    inside = [(form, n) for form, n in candidate.forms(opening=False) if not form.isupper()]
    capitals = [(form, count) for form, count in inside if form[0].isupper()]
    if capitals and sum(n for _, n in capitals) >= _USUALLY * sum(n for _, n in inside):
        first = candidate.key.split(" ")[0] + " "
        singular = (form for form, _ in capitals if f"{plain(form).lower()} ".startswith(first))
        return next(singular, capitals[0][0])
    return None


def _model(forms: list[tuple[str, int]], head: str) -> str:
    """The form to build on: if there is one, in lower case, and in the singular."""

    def faults(form: str) -> tuple[bool, bool, bool]:
        is_singular = f"{plain(form).lower()} ".startswith(f"{head} ")
        return form.isupper(), not is_singular, form[0].isupper()

    model = min((form for form, _ in forms), key=faults)
    if model.isupper() and len(model) <= _LONGEST_ACRONYM:
        return model
    if model.isupper() or (model.istitle() and " " in model and _are_common(model)):
        return model.lower()
    first = model.split(" ")[0]
    return model[0].lower() + model[1:] if first[1:].islower() else model


def _are_common(form: str) -> bool:
    """Whether the capitals of some words can only be those of a title."""
    spellings = (shared_index().find(folded(plain(word))) for word in form.split(" "))
    return all(own and all(map(str.islower, own)) for own in spellings)


def _is_always_plural(model: str, candidate: Candidate) -> bool:
    """Whether the dictionary has this compound as its own lemma: *droits de l'homme*."""
    if not candidate.times(LISTED):
        return False
    listings = shared_index().find(key_of(plain(model))).values()
    return any(
        code.startswith("N") and not lemma
        for codes, lemmas in listings
        for code, lemma in zip(codes.split("|"), lemmas, strict=True)
    )


def _inflected(model: str, head: list[str]) -> str:
    """A form with its first words put in the singular. Complements stay as they are."""
    pieces: list[str] = []
    done = 0
    # One of a user's own tokens may be several of ours, as *chefs d'État* is.
    model, key = model.replace("_", " "), " ".join(head).replace("_", " ")
    words = [key[start:end] for start, end in token_spans(key)]
    for (start, end), word in zip(token_spans(model), words, strict=False):
        typed = model[start:end]
        is_kept = plain(typed).lower() == word or not typed.islower()
        pieces += model[done:start], typed if is_kept else _with_ligatures(word, typed)
        done = end
    return "".join(pieces) + model[done:]


def _with_ligatures(word: str, typed: str) -> str:
    lower = typed.lower()
    for ligature, letters in ("œ", "oe"), ("æ", "ae"):
        if ligature in lower:
            word = word.replace(letters, ligature)
    return word
