"""How common words and phrases are outside the corpus: in general French, or in a user's texts."""

import gzip
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from troncon.corpus.terms.counts import Counts
from troncon.errors import error_at
from troncon.files.reading import StrPath, read_lines
from troncon.files.writing import replacing
from troncon.lexicon import dela
from troncon.lexicon.index import shared_index
from troncon.lexicon.spelling import folded

GENERAL = Path(__file__).with_name("general.tsv.gz")
MILLION = 1_000_000

_HEADER = "# troncon frequencies 1"


@dataclass(frozen=True)
class Reference:
    #: Occurrences in a million words, by key.
    rates: Mapping[str, float]
    #: Added to every rate, since to be absent from a sample is not to be absent from French.
    floor: float = 1.0
    #: The least rate of a word that the dictionary counts among those of everyday French.
    everyday: float = 0.0

    @classmethod
    def of(cls, counts: Counts) -> "Reference":
        phrases = {key: count for key, count in counts.totals().items() if " " in key}
        once = MILLION / counts.size
        rates = {key: count * once for key, count in (counts.words() | phrases).items()}
        return cls(rates, max(cls.floor, once / 2))

    @classmethod
    def load(cls, path: StrPath) -> "Reference":
        """A line has a rate, and then each key that has that rate."""
        header, *lines = read_lines(path, "utf-8")
        if header != _HEADER:
            raise error_at(path, 1, "not a table of frequencies in format 1: reinstall Tronçon")
        rates: dict[str, float] = {}
        for rate, *keys in (line.split("\t") for line in lines):
            rates.update(dict.fromkeys(keys, float(rate)))
        return cls(rates)

    def save(self, path: StrPath) -> None:
        """Rates keep two digits."""
        keys: dict[float, list[str]] = {}
        for key, rate in sorted(self.rates.items()):
            keys.setdefault(float(f"{rate:.2g}"), []).append(key)
        lines = ("\t".join([f"{rate:g}", *keys[rate]]) for rate in sorted(keys, reverse=True))
        with replacing(path) as file:
            file.write(gzip.compress("\n".join([_HEADER, *lines, ""]).encode(), mtime=0))

    def expected(self, key: str, size: int) -> float:
        """How often a key would occur in that many words."""
        rate = self.rates.get(key, 0)
        if rate < self.everyday and " " not in key and _is_everyday(key):
            rate = self.everyday
        return (rate + self.floor) * size / MILLION


def _is_everyday(word: str) -> bool:
    listing = shared_index().find(folded(word)).get(word)
    return listing is not None and dela.is_common(listing[0])


@cache
def general_french() -> Reference:
    """The table is short of recent text, and so of many words that everybody knows."""
    return replace(Reference.load(GENERAL), everyday=10)
