"""Every reading of a token, from our tables, a user's, DELA and the guesser."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from troncon.arrays import cached_property
from troncon.files.reading import StrPath, read_lines, source_name
from troncon.lexicon import dela, guesser, shapes
from troncon.lexicon.index import Listing, shared_index
from troncon.lexicon.readings import FEATURES, OPEN_CLASSES, Entry, Reading, Readings, entry
from troncon.lexicon.spelling import folded
from troncon.lexicon.table import parse_table
from troncon.lexicon.tokenizer import is_compound
from troncon.lexicon.units import UnitFinder, UnitHashes, key_of

TABLES = Path(__file__).with_name("tables")
AUXILIARIES = frozenset({"être", "avoir"})

_VERBS = ("V", "AUX")
_LONGEST_ACRONYM = 4
_CONTRACTIONS = {
    " de": {" du": "masc+sing", " des": "plur"},
    " à": {" au": "masc+sing", " aux": "plur"},
    "'à": {"'au": "masc+sing", "'aux": "plur"},
}


class Lexicon:
    """Looks up plain forms (see `spelling.plain`)."""

    def __init__(self, added: Iterable[Entry] = ()) -> None:
        added = tuple(added)
        self._ours = _by_key(_our_entries())
        self._theirs = _by_key(added)
        #: The keys that our tables or the user's have entries under.
        self.listed = self._ours.keys() | self._theirs.keys()
        every = {e.readings for e in (*_our_entries(), *added)}
        self.features = FEATURES.union(*(r.features for readings in every for r in readings))

    @cached_property
    def units(self) -> UnitFinder:
        keys = [key for key in self.listed if " " in key]
        return UnitFinder([shared_index().units, UnitHashes.of(keys)])

    def entries(self, form: str, *, opening: bool = False) -> list[Entry]:
        """The entries of a token. Where it opens a sentence, its capital says less."""
        known = self._known(form)
        if not (known or form.isalpha()) and (inclusive := self._inclusive(form)):
            return inclusive
        if form.islower():
            return known or guesser.by_shape(form) or self._guessed(form)
        if not known and (shaped := guesser.by_shape(form)):
            return shaped
        if form == form.lower():
            return known or self._guessed(form)
        return self._capitalised(form, known, opening)

    def is_users(self, form: str) -> bool:
        """Whether a user's lexicon lists a form, which is then no misspelling."""
        return folded(form) in self._theirs

    def spellings(self, form: str) -> list[str]:
        """The known words, in lower case, that differ from a form by its accents at most."""
        key = folded(form)
        listed = [e.form for e in self._ours.get(key, []) + self._theirs.get(key, [])]
        return sorted(one for one in {*shared_index().find(key), *listed} if one.islower())

    def keeps_hyphen(self, first: str, second: str) -> bool:
        """Whether a hyphen at the end of a line belongs to the word: *peut-* then *être*."""
        key = key_of(f"{first}-{second}")
        if key in self.listed or shared_index().find(key):
            return True
        if second.istitle() or not self._known(first + second):
            return is_compound(first, second) or all(map(self._known, (first, second)))
        return False

    def unit_entries(self, key: str, *, capital: bool) -> list[Entry]:
        """The entries of a multiword unit, whose first token may have a capital."""
        listed = self._ours.get(key, []) + self._theirs.get(key, [])
        entries = [(e.having("proper") if _is_name(e) else e).having("multi") for e in listed]
        categories = {e.category for e in listed}
        for form, (codes, lemmas) in shared_index().find(key).items():
            if (is_name := form[0].isupper()) and not capital:
                continue
            for code, lemma in zip(codes.split("|"), lemmas, strict=True):
                category, readings = _phrase_readings(code, is_name)
                if category not in categories:
                    entries.append(Entry(form, lemma or form, category, readings))
        return entries

    def _known(self, form: str) -> list[Entry]:
        """The entries under the spellings that a form may stand for."""
        key, lower = folded(form), form.lower()
        found = shared_index().find(key)
        if key not in self.listed:
            if lower in found and (form == lower or len(found) == 1):
                return _from_dela(lower, found[lower])
            if not found:
                return []
        ours, theirs = self._ours.get(key, []), self._theirs.get(key, [])
        spellings = {*found, *[e.form for e in ours + theirs]}
        meant = [lower] if form in spellings and form == lower else _meant(form, sorted(spellings))
        entries = [e for e in theirs if e.form in meant]
        for spelling in meant:
            entries += (listed := [e for e in ours if e.form == spelling])
            if spelling in found:
                entries += _from_dela(spelling, found[spelling], *{e.category for e in listed})
        return entries

    def _capitalised(self, form: str, known: list[Entry], opening: bool) -> list[Entry]:
        entries = [e.having("proper") if _is_name(e) else e for e in known]
        shouted = len(form) > 1 and form.isupper()
        if not known and shouted and len(form) > _LONGEST_ACRONYM:
            entries = self._guessed(form.lower())
        elif not known and opening:
            entries = [e.having("rare") for e in self._guessed(form.lower())]
        is_function_word = any(e.category not in OPEN_CLASSES for e in entries)
        if not (opening or shouted or is_function_word):
            entries = [e if e.category in ("N", "ADJ") else e.having("rare") for e in entries]
        if not any(map(_is_name, known)):
            doubtful = known and (opening or shouted or is_function_word)
            entries.append(entry(form, "N+proper+rare" if doubtful else "N+proper"))
        if form.isupper():
            entries += guesser.by_capitals(form)
        entries = [e.having("capital") for e in entries]
        return [e.having("capitals") for e in entries] if shouted else entries

    def _inclusive(self, form: str) -> list[Entry]:
        """*Étudiant·es*, *un.e*, *salarié(e)s*: the word before the mark, in either gender."""
        stem, is_plural = shapes.inclusive_stem(form.lower())
        is_open = "(" in form  # the brackets may hold the plural too
        dropped = {"masc", "fem", *["sing", "plur"] * (is_plural or is_open)}
        added = {*["plur"] * (is_plural and not is_open), *["capital"] * form[0].isupper()}
        entries = []
        for e in self._known(stem) if stem else ():
            fitting = [r for r in e.readings if e.category not in _VERBS or "ppast" in r.features]
            readings = frozenset(Reading(r.category, r.features - dropped | added) for r in fitting)
            if readings and e.category != "ADV":
                entries.append(Entry(form.lower(), e.lemma, e.category, readings))
        return entries

    def _guessed(self, word: str) -> list[Entry]:
        """The entries of an unknown word. A compound may be what its last part is."""
        *first, last = word.split("-")
        ending = self._known(last) if first and last else []
        if ending and all(map(self._is_numeral, [*first, last])):
            return [entry(word, "NUM+plur")]
        inherited = [
            Entry(word, "-".join([*first, e.lemma]), e.category, e.readings).having("unknown")
            for e in ending
            if e.category in ("V", "ADV", "ADJ")
        ]
        return inherited + guesser.by_ending(word)[: 2 if ending else None]

    def _is_numeral(self, word: str) -> bool:
        return word == "et" or any(e.category == "NUM" for e in self._ours.get(folded(word), []))


def read_entries(paths: Iterable[StrPath]) -> list[Entry]:
    return [e for path in paths for e in parse_table(read_lines(path), source_name(path))]


@cache
def _phrase_readings(code: str, has_capital: bool) -> tuple[str, Readings]:
    phrase = entry("", dela.translate(code)).having("phrase").having("multi")
    is_name = has_capital and phrase.category == "N"
    return phrase.category, (phrase.having("proper") if is_name else phrase).readings


def _is_name(entry: Entry) -> bool:
    return entry.category == "N" and entry.form[0].isupper()


def _meant(form: str, spellings: list[str]) -> list[str]:
    """Which spellings a form stands for. Capitals drop accents; failing all else, so do typists."""
    lower = form.lower()
    if form == lower:
        spellings = [spelling for spelling in spellings if not spelling[0].isupper()]
    fitting = [
        spelling
        for spelling in spellings
        if all(
            typed.lower() == letter or (typed.isupper() and typed.isascii())
            for typed, letter in zip(form, spelling.lower(), strict=False)
        )
    ]
    return fitting or spellings


def _from_dela(form: str, listing: Listing, *listed: str) -> list[Entry]:
    """DELA's open-class entries for a form, less the categories that our tables have listed."""
    codes, lemmas = listing
    auxiliaries: tuple[int, ...] = ()
    if form in AUXILIARIES or not AUXILIARIES.isdisjoint(lemmas):
        auxiliaries = tuple(i for i, lemma in enumerate(lemmas) if (lemma or form) in AUXILIARIES)
    return [
        Entry(form, lemmas[number] or form, category, readings)
        for number, category, readings in _open_readings(codes, auxiliaries, listed, len(form) == 1)
    ]


@cache
def _open_readings(
    codes: str, auxiliaries: tuple[int, ...], listed: tuple[str, ...], is_letter: bool
) -> list[tuple[int, str, Readings]]:
    """From the codes of some lines, and which have an auxiliary as lemma: few such sets exist."""
    has_common = dela.is_common(codes)
    is_closed = is_letter or auxiliaries or not OPEN_CLASSES.issuperset(listed)
    kept = []
    for number, code in enumerate(codes.split("|")):
        found = [entry("", dela.translate(code))]
        if found[0].category not in OPEN_CLASSES or found[0].category in listed:
            continue
        if number in auxiliaries and found[0].category == "V":
            found.append(entry("", dela.translate(code).replace("V", "AUX")))
        elif is_closed or (has_common and not dela.is_common(code)):
            found = [found[0].having("rare")]
        kept += [(number, e.category, e.readings) for e in found]
    return kept


@cache
def _our_entries() -> list[Entry]:
    return read_entries(sorted(TABLES.glob("*.txt")))


def _by_key(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    by_key = defaultdict(list)
    for listed in entries:
        for variant in (listed, *_contractions(listed)):
            by_key[key_of(variant.form)].append(variant)
    return dict(by_key)


def _contractions(listed: Entry) -> Iterator[Entry]:
    """*Près du* and *près des*, from *près de*."""
    if listed.category != "PREP":
        return
    for ending, contractions in _CONTRACTIONS.items():
        if listed.form.endswith(ending):
            for contraction, features in contractions.items():
                form = listed.form.removesuffix(ending) + contraction
                yield entry(form, f"PREP+det+{features}", listed.lemma)
