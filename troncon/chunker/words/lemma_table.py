"""The lemmas of a vocabulary, each worked out when a word first takes it."""

from array import array
from itertools import count
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, Numbering, renumbered
from troncon.chunker.words.candidates import Candidates
from troncon.files.bundle import Arrays, array_of_lines, lines_of


class Spelled(NamedTuple):
    """Some words. Those of a kind have the same type, candidate and lemma."""

    kind: Ints
    #: For each kind: one of its words, and its place in `lemmas`.
    example: Ints
    lemma: Ints
    #: Each once.
    lemmas: list[str]


class LemmaTable:
    def __init__(self, candidates: Candidates, saved: Arrays) -> None:
        self._candidates = candidates
        self._lemmas: list[str] = []
        self._numbers = Numbering(self._add)
        # For each slot, the number of its lemma without ligatures and with them; -1 if not known.
        self._of_slots = array("i")
        if saved:
            self._lemmas = lines_of(saved["lemmas"])
            self._numbers.update(zip(self._lemmas, count()))
            self._of_slots.frombytes(saved["slots"].tobytes())

    def saved(self) -> Arrays:
        """With the lemma of every candidate of every type."""
        types, chosen = self._candidates.of(np.arange(len(self._candidates.types)))
        self.spell(types, chosen, np.zeros(len(types), bool), [])
        return {"lemmas": array_of_lines(self._lemmas), "slots": np.array(self._of_slots)}

    def spell(self, types: Ints, chosen: Ints, has_ligature: Bools, others: list[str]) -> Spelled:
        """The lexicon knows no ligature, but a lemma is spelled as its text spells it.

        `others` are lemmas to list too. Their places end `Spelled.lemma`.
        """
        slots = 2 * self._candidates.slots(types, chosen) + has_ligature
        self._of_slots.extend([-1] * (2 * self._candidates.slot_count - len(self._of_slots)))
        example, kind = renumbered(slots)
        known = np.frombuffer(self._of_slots, np.intc)
        new = example[known[slots[example]] < 0]
        spelled = self._candidates.lemmas(types[new], chosen[new])
        for place in np.flatnonzero(has_ligature[new]).tolist():
            spelled[place] = spelled[place].replace("oe", "œ")
        known[slots[new]] = self._numbers.of(spelled)
        numbers = np.concatenate([known[slots[example]], self._numbers.of(others)])
        first, lemma = renumbered(numbers)
        lemmas = list(map(self._lemmas.__getitem__, numbers[first].tolist()))
        return Spelled(kind, example, lemma, lemmas)

    def _add(self, lemma: str) -> int:
        self._lemmas.append(lemma)
        return len(self._lemmas) - 1
