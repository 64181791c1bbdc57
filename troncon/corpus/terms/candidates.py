"""The candidate terms of a batch of sentences, and its words, counted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, cached_property, changes, lengths_of
from troncon.chunker.pipeline import Pipeline
from troncon.corpus.combinations import combinations
from troncon.corpus.patterns.arcs import arcs_of
from troncon.corpus.patterns.facts import ArcFacts
from troncon.corpus.patterns.matcher import Matcher
from troncon.corpus.patterns.parser import parse_rules
from troncon.corpus.patterns.walk import Spans
from troncon.corpus.terms.keys import KeyMaker, Keys
from troncon.documents.document import Sentence
from troncon.documents.words import POS, Words
from troncon.files.reading import StrPath
from troncon.grammars.grammar import read_source

PATTERNS = Path(__file__).with_name("french.patterns")

# What is known of one use of a candidate is a number: its rule times USES, plus some of these.
#: It follows no word, so its capital says nothing.
OPENS = 1
#: The dictionary lists it as a compound.
LISTED = 2
#: It stands among French words, and not in a formula, a table or a foreign title.
IN_PROSE = 4
#: Nothing after it completes it, as something does in *type de…*, *fondé sur…* or *figure 3*.
COMPLETE = 8
USES = 16

#: A key, a form as it stands in the text, and its use.
Variant = tuple[str, str, int]

_FUNCTION_WORDS = ("ADP", "DET")
_NO_WORDS = ("PUNCT", "SYM")
_GRAMMAR_WORDS = ("ADP", "DET", "PRON", "AUX", "CCONJ", "SCONJ")
_COMPLEMENTS = ("ADP", "NOUN", "PROPN", "NUM")
#: In tokens.
_NEAR = 3


class Places(NamedTuple):
    """Where each candidate of a batch stands: one element for each."""

    sentences: Sequence[Sentence]
    keys: list[str]
    sentence: Ints
    start: Ints
    end: Ints


class Tally(NamedTuple):
    """What a batch holds."""

    size: int
    #: The content words, under both their keys.
    words: dict[str, int]
    #: The candidates of each source in turn.
    variants: list[tuple[str | None, Counter[Variant]]]
    places: Places | None


@dataclass(frozen=True)
class Extraction:
    """What is done to each batch of sentences, wherever it runs."""

    pipeline: Pipeline
    matcher: Matcher
    with_places: bool = False

    @classmethod
    def load(cls, pipeline: Pipeline, patterns: StrPath | None = None) -> "Extraction":
        # This refuses what has no best path, and fills the cache before any worker starts.
        pipeline.analyse([]).kept("best")
        source = read_source(PATTERNS if patterns is None else patterns)
        return cls(pipeline, Matcher(parse_rules(source, pipeline.labels, pipeline.lexicon)))

    def __reduce__(self) -> tuple[type["Extraction"], tuple[Pipeline, Matcher, bool]]:
        return Extraction, (self.pipeline, self.matcher, self.with_places)

    def run(self, sentences: Sequence[Sentence]) -> Tally:
        with self.pipeline.lock:
            analysis = self.pipeline.analyse(sentences)
            facts = ArcFacts(analysis, arcs_of(analysis, "best"))
            spans, words = self.matcher.match(facts), facts.words.tokens
        tokens = analysis.lattice.tokens
        units = tokens.unit_start * len(tokens) + tokens.unit_end
        is_listed = np.isin(spans.start * len(tokens) + spans.end, units)
        shift = tokens.sentence[spans.start] + 1  # words have no marks between sentences
        spans = spans._replace(start=spans.start - shift, end=spans.end - shift)
        spans = _trimmed(spans._replace(rule=spans.rule * USES + is_listed * LISTED), words)
        return self._tally(list(sentences), words, spans)

    @cached_property
    def _key_maker(self) -> KeyMaker:
        return KeyMaker(self.pipeline.lexicon)

    def _tally(self, sentences: list[Sentence], words: Words, spans: Spans) -> Tally:
        rows, which = combinations([words.form, words.lemma, words.pos, words.features])
        keys = [
            self._key_maker.keys(words.forms[f], words.lemmas[m], POS[p], words.feature_sets[s])
            for f, m, p, s in rows
        ]
        where = words.sentence[spans.start], words.start[spans.start], words.end[spans.end - 1]
        places = Places(sentences, _term_keys(keys, which, spans), *where)
        uses = spans.rule + OPENS * _opens(words, spans) + IN_PROSE * _in_prose(words, spans)
        uses += COMPLETE * _is_complete(words, spans)
        size = int(np.count_nonzero(~_has_pos(words, _NO_WORDS)))
        counts, variants = _word_counts(keys, which), _variants(places, uses)
        return Tally(size, counts, variants, places if self.with_places else None)


def _has_pos(words: Words, tags: Sequence[str]) -> Bools:
    has_pos: Bools = np.array([pos in tags for pos in POS])[words.pos]
    return has_pos


def _trimmed(spans: Spans, words: Words) -> Spans:
    """Without the determiners and prepositions that open them, and each once."""
    others = np.append(np.flatnonzero(~_has_pos(words, _FUNCTION_WORDS)), len(words.pos))
    spans = spans._replace(start=others[np.searchsorted(others, spans.start)])
    spans = spans.take(spans.start < spans.end)
    spans = spans.take(np.lexsort((spans.rule, spans.keys)))
    return spans.take(changes(spans.keys))


def _opens(words: Words, spans: Spans) -> Bools:
    follows_word = ~changes(words.sentence) & np.roll(~_has_pos(words, (*_NO_WORDS, "NUM")), 1)
    return ~follows_word[spans.start]


def _in_prose(words: Words, spans: Spans) -> Bools:
    """Whether a word of French grammar stands in it or just before it, in its sentence."""
    before = bounds_of(_has_pos(words, _GRAMMAR_WORDS).astype(np.int64))
    first = np.searchsorted(words.sentence, words.sentence[spans.start])
    in_prose: Bools = before[spans.end] > before[np.maximum(spans.start - _NEAR, first)]
    return in_prose


def _is_complete(words: Words, spans: Spans) -> Bools:
    goes_on = _has_pos(words, _COMPLEMENTS) & ~changes(words.sentence)
    is_complete: Bools = ~np.append(goes_on, False)[spans.end]
    return is_complete


def _term_keys(keys: list[Keys], which: Ints, spans: Spans) -> list[str]:
    """Each is a slice of one string: the keys of all the words, and then those of lone words."""
    inside, alone = [one.inside for one in keys], [one.alone for one in keys]
    text = " ".join([*map(inside.__getitem__, which.tolist()), *alone])
    bounds = bounds_of(np.concatenate([lengths_of(inside)[which], lengths_of(alone)]) + 1)
    is_alone = spans.end - spans.start == 1
    first = np.where(is_alone, len(which) + which[spans.start], spans.start)
    return _slices(text, bounds[first], bounds[first + spans.end - spans.start] - 1)


def _slices(text: str, start: Ints, end: Ints) -> list[str]:
    return [text[a:b] for a, b in zip(start.tolist(), end.tolist(), strict=True)]


def _word_counts(keys: list[Keys], which: Ints) -> dict[str, int]:
    counts: dict[str, int] = {}
    for (inside, alone, is_content), count in zip(keys, np.bincount(which).tolist(), strict=True):
        if is_content:
            counts[inside] = counts.get(inside, 0) + count
            if alone != inside:
                counts[alone] = counts.get(alone, 0) + count
    return counts


def _variants(places: Places, uses: Ints) -> list[tuple[str | None, Counter[Variant]]]:
    texts = [sentence.text for sentence in places.sentences]
    offset = bounds_of(lengths_of(texts))[places.sentence]
    forms = _slices("".join(texts), offset + places.start, offset + places.end)
    variants = list(zip(places.keys, forms, uses.tolist(), strict=True))
    sources = [(name, len(list(own))) for name, own in groupby(s.source for s in places.sentences)]
    firsts = bounds_of(np.array([count for _, count in sources], np.int64))
    ends = pairwise(np.searchsorted(places.sentence, firsts).tolist())
    return [(name, Counter(variants[a:b])) for (name, _), (a, b) in zip(sources, ends, strict=True)]
