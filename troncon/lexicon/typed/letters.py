"""Letters that stand for words: *l enveloppe*, *qu il*, *c bon*, *vs venez*."""

from troncon.lexicon.spelling import folded
from troncon.lexicon.typed.window import SUBJECTS, Guess, Window
from troncon.lexicon.word_kinds import words_of

_ELIDED = frozenset({*"cçdjlmnst", "qu", "jusqu", "lorsqu", "puisqu", "quoiqu"})
_IN_CHAT = {"c": "est", "g": "ai", "ms": "mais", "ns": "nous", "vs": "vous"}
AFTER_CA = words_of("va ne n' me m' te t' se s' y fait sera serait peut doit")
_AFTER_VOUS = ("ez", "êtes", "etes", "faites", "dites", "n'")
#: Words that may be a pronoun and a verb, after a subject: *il ma dit*.
AFTER_SUBJECT = {"ma": "a", "ta": "a", "mas": "as", "tes": "es"}
#: The forms to look at, as they are typed.
LETTERS = frozenset({*_ELIDED, *map(str.title, _ELIDED), *_IN_CHAT, "dune"})


def guess_letter(window: Window, *, is_opening: bool) -> Guess | None:
    before, word, after = map(window.at, (-1, 0, 1))
    is_unit = "NUM" in before.categories and before.form not in ("un", "une")
    if word.form == "sa":
        return Guess("ça") if after.form in AFTER_CA else None
    if word.form in AFTER_SUBJECT:
        return Guess(AFTER_SUBJECT[word.form]) if before.form in ("il", "on", "tu", "ça") else None
    if word.form == "dune":
        is_noun = (
            before.categories & {"DET", "PREP"} or before.is_break or "N" not in after.categories
        )
        return None if is_noun else Guess("de")
    if word.is_capital and len(word.form) == 1 and not is_opening:
        return None  # "la vitamine C est"
    if word.form in _ELIDED and _is_elided(window) and not (is_unit and word.form in "lmst"):
        return Guess(f"{word.form}'")
    if word.form not in _IN_CHAT or is_unit or after.is_break or after.is_capital:
        return None
    if word.form == "vs" and not (before.form in SUBJECTS or after.form.endswith(_AFTER_VOUS)):
        return None
    is_named = len(word.form) == 1 and before.categories <= {"N", "DET"} and not before.is_break
    return None if is_named else Guess(_IN_CHAT[word.form])


def _is_elided(window: Window) -> bool:
    form, after = window.at(0).form, window.at(1)
    if after.form == "'":
        after = window.at(2)
    if not folded(after.form).startswith(tuple("aeiouyh")) or after.form == "et":
        return form == "j" and bool(after.categories & {"V", "CL"})
    if form in "cç":
        return "AUX" in after.categories or after.form == "en"
    if form in "jmnst":
        return bool(after.categories & {"V", "CL"})
    return after.form not in ("ou", "à") or form != "l"
