"""Rebuild the primer: the common words, and phrases that take the grammar's common moves.

    python -m training.primer

The primer only saves time: a stale one gives the same results. The novels that speed is measured
on are left out.
"""

import gzip
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import filterfalse, islice

import numpy as np

from benchmarks.common import NOVELS
from training import raw_text
from troncon.chunker.pipeline import Pipeline
from troncon.chunker.primer import LISTS, Stages
from troncon.files.reading import read_lines
from troncon.grammars.automaton import DEAD, START, STUCK
from troncon.lexicon.vocabulary import Tokens
from troncon.readers.inputs import sentences_of_text

#: The benchmarks read this many words, from the first novel on.
MEASURED_WORDS = 1_500_000
#: How often a word must be met. One with punctuation saves less. Any unit or move is worth it.
MIN_COUNT, MIN_PUNCTUATED = 2, 3
WORDS_IN_LINE, BATCH = 20, 4000
ADDRESS = re.compile(r"@|[/\\]\w|\w\w\.[a-z]{2}")

#: Tokens, as their symbols.
Phrase = tuple[int, ...]


def novels() -> Iterator[str]:
    read = 0
    for path in sorted((NOVELS / "text").iterdir()):
        text = "\n\n".join(read_lines(path))
        if read >= MEASURED_WORDS:
            yield from (" ".join(sentence.text.split()) for sentence in sentences_of_text(text))
        read += len(text.split())


def sentences() -> list[str]:
    others = [name for name in raw_text.COUNTED if name != "novels"]
    return [*novels(), *(text for name in others for text in raw_text.sentences(name))]


class Census:
    """What is common in some sentences."""

    def __init__(self, stages: Stages) -> None:
        self._stages = stages
        self._words, self._openers, self._units = Counter[str](), Counter[str](), Counter[str]()
        self._spellings: Counter[tuple[int, str]] = Counter()
        #: The shortest phrase that ends with each move.
        self._phrases: dict[int, Phrase] = {}

    def add(self, texts: list[str]) -> None:
        self._words.update(" ".join(texts).split())
        tokens = self._stages.vocabulary.tokenize(texts)
        symbols = self._stages.matcher.symbols.of(tokens.types)
        spans = zip(*(c.tolist() for c in (tokens.sentence, tokens.start, tokens.end)), strict=True)
        typed = [texts[number][start:end] if end else "" for number, start, end in spans]
        for place in np.flatnonzero([one[:1].isupper() for one in typed]).tolist():
            if tokens.types.is_opening(tokens.type[place]):
                self._openers[typed[place]] += 1
        own = symbols[tokens.type]
        self._spellings.update(zip(own.tolist(), typed, strict=True))
        for start, end, number in zip(
            tokens.unit_start.tolist(), tokens.unit_end.tolist(), tokens.unit_type, strict=True
        ):
            self._units[unit := " ".join(typed[start:end])] += 1
            self._spellings[int(symbols[number]), unit] += 1
        self._walk(tokens, symbols)

    def _walk(self, tokens: Tokens, symbols: np.ndarray) -> None:
        """From every token, as the matcher does, but keeping what each run has read."""
        automaton = self._stages.matcher.automaton
        read = symbols[tokens.type].tolist()
        edges = [[(symbol, place + 1)] for place, symbol in enumerate(read)]
        units = tokens.unit_start, symbols[tokens.unit_type], tokens.unit_end
        for start, symbol, end in zip(*(column.tolist() for column in units), strict=True):
            edges[start] += [(symbol, end)] * bool(symbol)
        runs: list[tuple[int, int, Phrase]] = [(START, place, ()) for place in range(len(read))]
        while runs:
            steps = [(s, end, (*p, symbol)) for s, at, p in runs for symbol, end in edges[at]]
            pairs = np.array([(state, phrase[-1]) for state, _, phrase in steps])
            moves = automaton.step(*pairs.T).tolist()
            runs = []
            for move, (_, end, phrase) in zip(moves, steps, strict=True):
                if move not in self._phrases or len(phrase) < len(self._phrases[move]):
                    self._phrases[move] = phrase
                if (state := automaton.outcome(move)[0]) != DEAD:
                    runs.append((state, end, phrase))

    def word_lines(self) -> list[str]:
        """The commonest first, by halves, and else in order, which compresses well."""
        counts = self._words
        words = [
            w for w, n in counts.items() if n >= (MIN_COUNT if w.isalpha() else MIN_PUNCTUATED)
        ]
        words.sort(key=lambda word: (-(max(counts[word], 16).bit_length()), word))
        return [" ".join(group) for group in groups(words, WORDS_IN_LINE)]

    def opener_and_unit_lines(self) -> list[str]:
        return [*common(self._openers), *sorted(self._units)]

    def phrase_lines(self) -> list[str]:
        """Each symbol is spelled as its commonest word. A phrase within another is left out."""
        spelling = {symbol: word for (symbol, word), _ in reversed(self._spellings.most_common())}
        moves = self._phrases.keys() - {STUCK}
        kept, covered = [], set[Phrase]()
        for phrase in sorted({self._phrases[move] for move in moves}, key=lambda p: (-len(p), p)):
            if phrase not in covered:
                kept.append(" ".join(map(spelling.__getitem__, phrase)))
                covered.update(phrase[a:b] for b in range(len(phrase) + 1) for a in range(b))
        return sorted(kept)


def common(counts: Counter[str]) -> list[str]:
    return sorted(text for text, count in counts.items() if count >= MIN_COUNT)


def groups(items: Iterable[str], size: int) -> Iterator[list[str]]:
    rest = iter(items)
    while group := list(islice(rest, size)):
        yield group


def main() -> None:
    census = Census(Pipeline.load().primer.stages())
    for texts in groups(sentences(), BATCH):
        census.add(texts)
    lists = {
        "words": census.word_lines(),
        "openers_and_units": census.opener_and_unit_lines(),
        "phrases": census.phrase_lines(),
    }
    for name, lines in lists.items():
        kept = (" ".join(filterfalse(ADDRESS.search, line.split())) for line in lines)
        data = "".join(f"{line}\n" for line in kept if line).encode()
        (LISTS / f"{name}.txt.gz").write_bytes(gzip.compress(data, mtime=0))


if __name__ == "__main__":
    main()
