"""What its neighbours change in a token. Arrays find the places; rules look at those alone."""

import re
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints
from troncon.lexicon.typed import clues as clue
from troncon.lexicon.typed.accents import guess_a, guess_accent, guess_participle
from troncon.lexicon.typed.capitals import follows_list_mark, is_title
from troncon.lexicon.typed.letters import guess_letter
from troncon.lexicon.typed.variants import Variants
from troncon.lexicon.typed.window import Guess, Window

_NUMBERED = re.compile(r"n[°º]s? \d[\w./-]*")
_ARTICLE = re.compile(r"[LRDA]\. (?:\d+(?:-\d+)+|\d{3})")
_SPECIES = re.compile(r"[A-Z]\. [a-z]{2,}(?:us|um|i|ae|is|a|ans|ens|es|ile|er|or|x|o)")
_BEFORE_YEAR = frozenset({"en", "depuis", "dès", "avant", "après"})
_WITH_APOSTROPHE = frozenset({"aujourd hui", "quelqu un", "quelqu une"})


class Row(NamedTuple):
    """Tokens end to end, as in `Tokens`. A boundary has type 0."""

    type: Ints
    sentence: Ints
    start: Ints
    end: Ints


class Context:
    def __init__(self, variants: Variants) -> None:
        self._variants = variants

    def read(self, row: Row) -> Row:
        """The tokens as they were meant. The types given may be changed."""
        clues = self._variants.clues(row.type)
        self._open(row.type, clues)
        # A step is skipped if no token has its clue, as in most short texts.
        if (anywhere := int(np.bitwise_or.reduce(clues))) & clue.GLUED:
            row = self._split(row, _where(clues, clue.GLUED))
            clues = self._variants.clues(row.type)
            anywhere = int(np.bitwise_or.reduce(clues))
        types, boundaries = row.type, (row.type == 0).nonzero()[0]
        if anywhere & clue.RESPELLED:
            respelled = _where(clues, clue.RESPELLED)
            types[respelled] = [self._variants.standard(n) for n in types[respelled].tolist()]
        in_sentence = np.bitwise_or.reduceat(clues, boundaries)
        self._read_titles(types, clues, boundaries, in_sentence)
        if anywhere & (clue.LETTER | clue.SA | clue.AFTER_SUBJECT):
            self._read_letters(types, clues)
        around = in_sentence[row.sentence]
        lacks_accents = not (in_sentence[:-1] & clue.ACCENT).all()
        if lacks_accents and anywhere & (clue.OU | clue.DOUBTFUL | clue.AUXILIARY):
            self._read_accents(types, clues, around)
        if anywhere & clue.BARE_A:
            self._read_a(types, clues, around)
        if anywhere & clue.QUE:
            que = _where(clues, clue.QUE)
            que = que[around[que] & clue.NEGATION == 0]
            types[que] = self._variants.without_negation.of(types[que].tolist())
        if lacks_accents and anywhere & clue.LOST_ACCENT:
            lost = (around & (clue.ACCENT | clue.LOST_ACCENT) == clue.LOST_ACCENT).nonzero()[0]
            types[lost] = self._variants.without_accents.of(types[lost].tolist())
        return self._merged(row, _where(clues, clue.PREFIX)) if anywhere & clue.PREFIX else row

    def _window(self, types: Ints, place: int) -> Window:
        return Window(types, place, self._variants.word)

    def _open(self, types: Ints, clues: Ints) -> None:
        """A capital says less after a stop or the mark of a list. A year is no determiner of it."""
        capitals = _where(clues, clue.CAPITAL)
        before = clues[capitals - 1]
        is_opening: Bools = before & clue.OPENER != 0
        anywhere = int(np.bitwise_or.reduce(before[~is_opening]))
        if anywhere & clue.MARK:  # such a mark follows the boundary, or holds another or a letter
            maybe = (~is_opening & (before & clue.MARK != 0)).nonzero()[0]
            earlier = clues[capitals[maybe] - 2]
            for one in maybe[earlier & (clue.LONG_LOWER | clue.TITLE) == 0].tolist():
                is_opening[one] = follows_list_mark(self._window(types, capitals.item(one)))
        if anywhere & clue.YEAR:
            for place in (capitals[_where(before, clue.YEAR)] - 1).tolist():
                if self._window(types, place).at(-1).form in _BEFORE_YEAR:  # it counts nothing
                    year = self._variants.types.forms[types[place]]
                    types[place] = self._variants.with_form[year, "N+digits"]
        places = capitals[is_opening]
        types[places] = self._variants.opening.of(types[places].tolist())
        clues[places] = self._variants.clues(types[places])

    def _split(self, row: Row, glued: Ints) -> Row:
        """Make two tokens of *cest*."""
        elided, words = zip(*map(self._variants.halves, row.type[glued].tolist()), strict=True)
        row = Row(*(np.insert(column, glued, column[glued]) for column in row))
        first = glued + np.arange(len(glued))
        row.end[first] = row.start[first + 1] = row.start[first] + [len(e) - 1 for e in elided]
        row.type[first], row.type[first + 1] = map(self._variants.types.of_forms, (elided, words))
        capitals = first[[one[0].isupper() for one in elided]]
        row.type[capitals] = self._variants.opening.of(row.type[capitals].tolist())
        return row

    def _read_titles(self, types: Ints, clues: Ints, boundaries: Ints, in_sentence: Ints) -> None:
        cased = (in_sentence[:-1] & (clue.TITLE | clue.LONG_LOWER) == clue.TITLE).nonzero()[0]
        if len(cased):
            capitals = _where(clues, clue.CAPITAL).searchsorted(boundaries)
            for sentence in cased[capitals[cased + 1] - capitals[cased] > 1].tolist():
                self._read_title(types, clues, boundaries[sentence] + 1, boundaries[sentence + 1])

    def _read_title(self, types: Ints, clues: Ints, start: int, end: int) -> None:
        places = _where(clues[start:end], clue.CAPITAL) + start
        variants, typed = self._variants, types[places].tolist()
        lowered = [variants.in_title[number] for number in typed]
        words = [variants.word(number)._replace(is_capital=True) for number in lowered]
        if is_title(words):
            # Acronyms stay as they are, and so does the first word.
            is_word = (clues[places] & clue.TITLE != 0) | [
                len(word.form.rstrip("'")) == 1 for word in words
            ]
            types[places[1:]] = np.where(is_word, lowered, typed)[1:]

    def _read_letters(self, types: Ints, clues: Ints) -> None:
        glued = _where(clues, clue.AFTER_SUBJECT)
        glued = glued[_where(clues[glued - 1], clue.BEFORE_VERB)]
        places = np.concatenate([_where(clues, clue.LETTER), _told(clues, clue.SA), glued])
        for place in places.tolist():
            number = types.item(place)
            window = self._window(types, place)
            if guess := guess_letter(window, is_opening=self._variants.types.is_opening(number)):
                types[place] = self._variants.guessed[number, guess]
                clues[place] |= clue.BEFORE_VERB

    def _read_accents(self, types: Ints, clues: Ints, around: Ints) -> None:
        """`around` has, for each token, the clues of all its sentence."""
        clues = clues * (around & clue.ACCENT == 0)
        for place in [*_where(clues, clue.OU).tolist(), *_told(clues, clue.DOUBTFUL).tolist()]:
            self._adopt(types, place, guess_accent(self._window(types, place)))
        places = _where(clues, clue.AUXILIARY)
        for distance in (1, 2, 3):
            places = places + 1
            for place in places[clues[places] & clue.PARTICIPLE != 0].tolist():
                self._adopt(types, place, guess_participle(self._window(types, place), distance))
            places = places[clues[places] & clue.BETWEEN != 0]

    def _read_a(self, types: Ints, clues: Ints, around: Ints) -> None:
        places = _where(clues, clue.BARE_A)
        is_verb = (around[places] & clue.ACCENTED_A) | (clues[places - 1] & clue.BEFORE_VERB)
        is_verb |= clues[places + 1] & clue.ENDS_IN_ACUTE
        for place in places[is_verb == 0].tolist():
            has_none = not around[place] & clue.ACCENT
            self._adopt(types, place, guess_a(self._window(types, place), lacks_accents=has_none))

    def _adopt(self, types: Ints, place: int, guess: Guess | None) -> None:
        if guess:
            types[place] = self._variants.guessed[types.item(place), guess]

    def _merged(self, row: Row, prefixes: Ints) -> Row:
        """Make one token of *n° 4*, *L. 143-10* or *E. coli*."""
        merged, row = [], row._replace(end=row.end.copy())
        for place in prefixes.tolist():
            if whole := self._whole(*row.type[place : place + 2].tolist()):
                row.type[place], row.end[place] = whole, row.end[place + 1]
                merged.append(place + 1)
        return Row(*(np.delete(column, merged) for column in row)) if merged else row

    def _whole(self, first: int, second: int) -> int | None:
        variants = self._variants
        form = f"{variants.types.forms[first]} {variants.types.forms[second]}"
        if form.lower() in _WITH_APOSTROPHE:
            return variants.types.of_forms([form.lower().replace(" ", "'")]).item()
        if _NUMBERED.fullmatch(form.lower()):
            return variants.with_form[form, "N+digits+masc"]
        is_name = _ARTICLE.fullmatch(form) or (_SPECIES.fullmatch(form) and self._is_latin(second))
        return variants.with_form[form, "N+proper+capital"] if is_name else None

    def _is_latin(self, number: int) -> bool:
        return all(e.has("unknown") or e.has("rare") for e in self._variants.types[number].entries)


def _where(clues: Ints, wanted: int) -> Ints:
    places: Ints = (clues & wanted != 0).nonzero()[0]
    return places


def _told(clues: Ints, wanted: int) -> Ints:
    """The places with a clue that come before a telling word."""
    places = _where(clues, wanted)
    return places[_where(clues[places + 1], clue.TELLING)]
