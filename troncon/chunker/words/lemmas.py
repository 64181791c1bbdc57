"""The lemma of a word, once its entry and its tag are chosen."""

import re

from troncon.chunker.words.tags import unhyphenated
from troncon.documents.words import Tag
from troncon.lexicon.index import shared_index
from troncon.lexicon.readings import Entry
from troncon.lexicon.spelling import folded

# For words that no dictionary lists: the first ending that fits, and what takes its place.
_PLURALS = "eaux>eau aux>al ss>ss s>"
_FEMININES = """ienne>ien éenne>éen onne>on elle>el euse>eux trice>teur ière>ier ive>if ée>é ale>al
    ante>ant ente>ent aise>ais oise>ois aine>ain ine>in"""
_SURELY_PLURAL = re.compile(r"(?:[^aiosuèê]s|eaux)$")
_FIRST = re.compile(r"(?<=^1)-?(?:[èe]?res?|ers)$")
_SECOND_GROUP = re.compile(r"(?:ir|it|ira|irai[st]?|iront|irent|iss(?:ent|ai[st]|aient|ant))$")
_FIRST_GROUP = re.compile(
    r"(?:(?:er)?(?:ai[st]?|aient|as?|ons|ez)|eront|èrent|ent|ant|er|ée?s?|es?)$"
)


def number_ending(form: str) -> str:
    """What the ending of an unknown noun or adjective says of its number."""
    if _SURELY_PLURAL.search(form := form.lower()):
        return "Number=Plur"
    return "either" if form.endswith(("s", "x")) else "Number=Sing"


def fits_ending(tag: Tag, ending: str) -> bool:
    given = tag.reading.features
    is_guess = tag.pos in ("NOUN", "ADJ") and "unknown" in given and not given & {"sing", "plur"}
    return not is_guess or ending == "either" or ending in tag.features


def lemma_of(form: str, entry: Entry, tag: Tag) -> str:
    """As the treebanks have it, where the dictionary has another habit or nothing to say."""
    if tag.pos in ("PROPN", "X", "SYM", "PUNCT"):
        return form
    if form[0].isdigit():
        return _FIRST.sub("er", form).replace("·", " ")
    if "unknown" in tag.reading.features and entry.lemma == entry.form:
        return _guessed(entry.form, tag)
    if tag.pos == "NOUN" and "Gender=Fem" in tag.features and entry.category == "N":
        return _feminine_noun(entry)
    return "œil" if entry.lemma == "oeil" and "oe" not in entry.form else unhyphenated(entry.lemma)


def _feminine_noun(entry: Entry) -> str:
    """DELA files *actrice* under *acteur*. A lemma from a table, ours or a user's, stays."""
    singular = entry.form.removesuffix("s")
    if entry.lemma in (entry.form, singular) or not (singular.isalpha() and singular[-1] == "e"):
        return entry.lemma
    _, lemmas = shared_index().find(folded(singular)).get(singular, ("", ()))
    return singular if entry.lemma in lemmas else entry.lemma


def _guessed(word: str, tag: Tag) -> str:
    if tag.pos == "VERB":
        lemma, is_second_group = _SECOND_GROUP.subn("ir", word)
        return lemma if is_second_group and not word.endswith("ait") else _first_group(word)
    if "Number=Plur" in tag.features:
        word = _with_ending(word, _PLURALS)
    if tag.pos == "ADJ" and "Gender=Fem" in tag.features:
        word = _with_ending(word, _FEMININES)
    return word


def _first_group(word: str) -> str:
    """*Plaçait* and *mangeons* spell their stems otherwise than their infinitives do."""
    return re.sub("ç$", "c", _FIRST_GROUP.sub("", word)).removesuffix("e") + "er"


def _with_ending(word: str, endings: str) -> str:
    for ending, other in (pair.split(">") for pair in endings.split()):
        if word.endswith(ending):
            return word.removesuffix(ending) + other
    return word
