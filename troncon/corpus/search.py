"""A concordancer over the paths of a lattice."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import isnan
from typing import Any

import numpy as np

from troncon.arrays import Ints, distinct, places_in
from troncon.chunker.analysis import Analysis
from troncon.chunker.pipeline import Pipeline
from troncon.corpus.patterns.arcs import arcs_of, chain_of, covered
from troncon.corpus.patterns.facts import ArcFacts
from troncon.corpus.patterns.matcher import Matcher
from troncon.corpus.patterns.screen import Screen
from troncon.corpus.patterns.walk import Spans
from troncon.documents.document import Sentence

#: In characters, on each side. Few sentences are longer.
MAX_CONTEXT = 300

_FEW = 1 / 4


@dataclass(frozen=True, slots=True)
class Match:
    """One place where a pattern matches.

    Attributes:
        text: What matched, as it stands in its sentence.
        left: The sentence before it, up to 300 characters.
        right: The sentence after it, up to 300 characters.
        source: The file that it came from, if any.
        offset: Where it starts in its input, in code points.
        probability: The total probability of the paths on which it matches. None if the model
            does not fit the grammar.
        notes: The notes of its sentence, such as a page or a row.
    """

    text: str
    left: str
    right: str
    source: str | None = None
    offset: int = 0
    probability: float | None = None
    notes: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def to_dict(self) -> dict[str, Any]:
        """The match as `jsonl` has it.

        Returns:
            Its text as `match`, its other attributes, and each of its notes. A note that has one
            of those names gets the prefix `column_`.
        """
        own = {
            "match": self.text,
            "left": self.left,
            "right": self.right,
            "source": self.source,
            "offset": self.offset,
            "probability": self.probability,
        }
        for key, value in self.notes.items():
            while key in own:
                key = f"column_{key}"
            own[key] = value
        return own


def match_in(sentence: Sentence, start: int, end: int, probability: float | None = None) -> Match:
    text = sentence.text
    left, right = text[max(0, start - MAX_CONTEXT) : start], text[end : end + MAX_CONTEXT]
    places = sentence.origin.places if sentence.origin else None
    offset = sentence.offset + start if places is None else int(places[start, 0])
    return Match(text[start:end], left, right, sentence.source, offset, probability, sentence.notes)


@dataclass(frozen=True)
class Search:
    """What is done to each batch of sentences, wherever it runs."""

    pipeline: Pipeline
    matcher: Matcher
    screen: Screen | None
    mode: str
    min_probability: float | None = None
    #: Whether to drop each match that lies inside another.
    longest: bool = False
    #: They cost time, and the terminal does not always show them.
    probabilities: bool = True

    def run(self, sentences: Sequence[Sentence]) -> list[Match]:
        with self.pipeline.lock:
            analysis = self.pipeline.analyse(sentences)
            if self.screen:
                analysis = self._narrowed(analysis, self.screen.sentences(analysis.lattice.tokens))
            spans, symbols = self._found(analysis)
            if self.probabilities and analysis.can_rank() and len(spans.start):
                wanted = distinct(analysis.lattice.tokens.sentence[spans.start])
                if (narrow := self._narrowed(analysis, wanted)) is not analysis:
                    analysis, (spans, symbols) = narrow, self._found(narrow)
                spans = self._weighed(analysis, spans, symbols)
        if self.min_probability is not None:
            spans = spans.take(spans.probability >= self.min_probability)
        return list(_matches(analysis, _outermost(spans) if self.longest else spans))

    def _narrowed(self, analysis: Analysis, numbers: Ints) -> Analysis:
        """If only a few sentences need more work, a second analysis of those costs less."""
        if len(numbers) >= _FEW * len(analysis.sentences):
            return analysis
        return self.pipeline.analyse([analysis.sentences[one] for one in numbers.tolist()])

    def _found(self, analysis: Analysis) -> tuple[Spans, Ints | None]:
        """The matches; and if all the arcs were searched, their symbols.

        As with chunks, a threshold takes the place of the best path.
        """
        mode = "all" if self.mode == "best" and self.min_probability is not None else self.mode
        arcs = arcs_of(analysis, mode)
        symbols = self.matcher.symbols(ArcFacts(analysis, arcs))
        return self.matcher.walk(arcs, symbols), symbols if mode == "all" else None

    def _weighed(self, analysis: Analysis, spans: Spans, symbols: Ints | None) -> Spans:
        """Some matches with their probabilities, for which only the arcs across them matter."""
        size, arcs = len(analysis.lattice.tokens), arcs_of(analysis, "all")
        is_across = arcs.touching(covered(size, spans.start, spans.end))
        across, may_start = arcs[is_across], covered(size, spans.start, spans.start + 1)
        if symbols is None:
            symbols = self.matcher.symbols(ArcFacts(analysis, across))
        else:
            symbols = symbols[is_across.repeat(arcs.end - arcs.start)]
        every = self.matcher.walk(across, symbols, chain_of(analysis, across), may_start)
        places, _ = places_in(every.keys, spans.keys)
        return spans._replace(probability=every.probability[places].clip(0, 1).round(6))


def _outermost(spans: Spans) -> Spans:
    longest = spans.take(np.flatnonzero(np.diff(spans.start, append=-1)))
    return longest.take(np.diff(np.maximum.accumulate(longest.end), prepend=0) > 0)


def _matches(analysis: Analysis, spans: Spans) -> Iterator[Match]:
    tokens = analysis.lattice.tokens
    columns = tokens.sentence[spans.start], tokens.start[spans.start], tokens.end[spans.end - 1]
    rows = zip(*(column.tolist() for column in (*columns, spans.probability)), strict=True)
    for number, start, end, probability in rows:
        sentence = analysis.sentences[number]
        yield match_in(sentence, start, end, None if isnan(probability) else probability)
