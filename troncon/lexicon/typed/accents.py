"""Words that are French as typed, but may lack an accent: *a* for *à*, *restes* for *restés*."""

from itertools import chain

from troncon.lexicon.typed.window import SUBJECTS, Guess, Window, Word
from troncon.lexicon.word_kinds import words_of

_ETRE = words_of(
    "suis es est sommes etes sont etais etait etions etiez etaient ete etre sera seront soit"
)
_AVOIR = words_of(
    "ai as a avons avez ont avais avait avions aviez avaient avoir aura aurait auront"
)
#: After these, *a* is the verb.
BEFORE_VERB = words_of("tu il elle on y n' l' m' t' qui ça ca en lui")
#: In a sentence with no accent: an auxiliary, then words of `BETWEEN`, then a verb in *-e*.
AUXILIARIES = _ETRE | _AVOIR
BETWEEN = words_of(
    """pas plus jamais rien bien mal deja tout tous toutes toujours encore trop beaucoup tres aussi
    donc alors enfin souvent vite meme presque vraiment ete -il -elle -on -ils -elles -tu -vous
    -nous -t-il -t-elle -t-on"""
)
#: Each of these may be another word before some others.
_BEFORE = {
    "la": ("là", ("", ".", "!", "?", "ou", "depuis", "pour")),
    "sur": ("sûr", ("", ".", ",", "!", "?", "que", "qu'")),
    "des": ("dès", ("le", "la", "les", "l'", "demain", "maintenant")),
}
DOUBTFUL = frozenset(_BEFORE)
TELLING = frozenset(form for _, forms in _BEFORE.values() for form in forms)
#: These follow *avoir* or *à* with no determiner, and their participles are much rarer there.
_BARE_NOUNS = words_of(
    "envie marre entre contre hate cause peine place charge affaire cote force table"
    " mesure titre base forme valeur"
    " vocation conscience confiance lieu droite gauche pied domicile distance terme"
)
_BEFORE_INFINITIVE = words_of("se s' le la les y etre faire")
_BEFORE_OU = words_of("d' là la par jusqu' moment jour cas endroit heure mesure instant")


def guess_a(window: Window, *, lacks_accents: bool) -> Guess | None:
    """For an *a* that follows no clitic, in a sentence that has no *à*."""
    before, after = window.at(-1), window.at(1)
    beyond = next((word for word in window.outwards(1) if "ADV" not in word.categories), after)
    if before.form in ("jusqu'", "quant") or after.form in ("se", "s'", "y", "ne", "moi", "quoi"):
        return Guess("à")
    if "ppast" in beyond.features or (after.categories == {"PREP"} and "de" not in after.features):
        return None
    is_infinitive = "inf" in after.features and "V" in after.categories and after.form != "pouvoir"
    if is_infinitive or _has_other_verb(window):
        return Guess("à")
    return Guess("à", is_sure=False) if lacks_accents else None


def _has_other_verb(window: Window) -> bool:
    """Whether the stretch between two punctuation marks is one clause, and has its finite verb."""
    words = [*reversed([*window.outwards(-1)]), window.at(0), *window.outwards(1)]
    if any(
        "CONJ" in w.categories
        or w.features & {"rel", "oblique", "wh"}
        or w.form in ("comment", "pourquoi")
        for w in words
    ):
        return False
    return any(
        word.form != "a"
        and "ind" in word.features
        and "unknown" not in word.features
        and (before.form in SUBJECTS - {"nous", "vous", "elle"} or _is_surely_finite(word))
        for before, word in zip(chain(words[:1], words), words, strict=False)
    )


def _is_surely_finite(word: Word) -> bool:
    is_maybe_participle = "ppast" in word.features or word.form.endswith(("e", "es"))
    return word.form == "est" or (
        word.is_only_verb and not is_maybe_participle and not word.is_capital
    )


def guess_accent(window: Window) -> Guess | None:
    """For *ou*, or one of `DOUBTFUL`."""
    form = window.at(0).form
    if form == "ou":
        return Guess("où") if _is_where(window) else None
    spelling, followers = _BEFORE.get(form, ("", ()))
    return Guess(spelling) if window.at(1).form in followers else None


def _is_where(window: Window) -> bool:
    before, after = window.at(-1), window.at(1)
    if not before.form:
        return "ind" in after.features and after.form != "bien"
    if before.form in ("d'", "jusqu'", "par") or after.form == "?":
        return True
    is_after_noun = "N" in before.categories and "DET" in window.at(-2).categories
    return (before.form in _BEFORE_OU and after.form != "la") or (
        is_after_noun and after.form in SUBJECTS
    )


def guess_participle(window: Window, distance: int) -> Guess | None:
    """For *du* or a word in *-e*, which has an auxiliary that far before it."""
    word, auxiliary = window.at(0), window.at(-distance).form
    if word.form == "du":
        after = window.at(1)
        is_modal = after.form in _BEFORE_INFINITIVE or (
            after.is_only_verb and "inf" in after.features
        )
        return Guess("dû") if is_modal and auxiliary in _AVOIR else None
    if "V" not in word.categories or "ppast" in word.features or word.form in _BARE_NOUNS:
        return None
    spelling = "é".join(word.form.rsplit("e", 1))
    if auxiliary in _ETRE:
        return Guess(spelling, is_sure=not ("ADJ" in word.categories or "human" in word.features))
    has_subject = window.at(-distance - 1).form in BEFORE_VERB - {"y"}
    return Guess(spelling, is_sure=auxiliary != "a" or has_subject or word.is_only_verb)
