"""The candidate terms of a batch of sentences, and its words, counted."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise
from operator import ne
from pathlib import Path
from typing import NamedTuple

import numpy as np

from troncon.arrays import (
    Bools,
    Ints,
    bounds_of,
    cached_property,
    changes,
    lengths_of,
    picked,
    ranges,
    renumbered,
)
from troncon.chunker.pipeline import Pipeline
from troncon.corpus.patterns.arcs import arcs_of
from troncon.corpus.patterns.facts import ArcFacts
from troncon.corpus.patterns.matcher import Matcher
from troncon.corpus.patterns.parser import parse_rules
from troncon.corpus.patterns.walk import Spans
from troncon.corpus.terms.keys import KeyMaker
from troncon.documents.document import Sentence
from troncon.documents.passages import facts_of_all, texts_of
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

_FUNCTION_WORDS = ("ADP", "DET")
_NO_WORDS = ("PUNCT", "SYM")
_GRAMMAR_WORDS = ("ADP", "DET", "PRON", "AUX", "CCONJ", "SCONJ")
_COMPLEMENTS = ("ADP", "NOUN", "PROPN", "NUM")
#: In tokens.
_NEAR = 3


class Places(NamedTuple):
    """Where each candidate of a batch stands: one element for each."""

    sentences: Sequence[Sentence]
    sentence: Ints
    start: Ints
    end: Ints


class Tally(NamedTuple):
    """What a batch holds."""

    size: int
    #: The content words under both their keys, perhaps with duplicates; and the count of each.
    words: list[str]
    word_counts: Ints
    #: For each candidate: its key, its form as it stands in the text, and its use.
    keys: list[str]
    forms: list[str]
    uses: Ints
    #: Each source in turn, and how many of the candidates it has.
    sources: list[tuple[str | None, int]]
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
        return self._tally(sentences, words, spans)

    @cached_property
    def _key_maker(self) -> KeyMaker:
        return KeyMaker(self.pipeline.lexicon)

    def _tally(self, sentences: Sequence[Sentence], words: Words, spans: Spans) -> Tally:
        keys = _WordKeys.of(words, self._key_maker)
        where = words.sentence[spans.start], words.start[spans.start], words.end[spans.end - 1]
        places = Places(sentences, *where)
        uses = spans.rule + OPENS * _opens(words, spans) + IN_PROSE * _in_prose(words, spans)
        uses += COMPLETE * _is_complete(words, spans)
        size = int(np.count_nonzero(~_has_pos(words, _NO_WORDS)))
        (content, counts), kept = keys.counted(), places if self.with_places else None
        terms, forms = keys.of_terms(spans), _forms(places)
        return Tally(size, content, counts, terms, forms, uses, _sources(places), kept)


class _WordKeys(NamedTuple):
    """The `Keys` of the distinct words of a batch, a field at a time; and which each word has."""

    inside: Sequence[str]
    alone: Sequence[str]
    is_content: Sequence[bool]
    which: Ints

    @classmethod
    def of(cls, words: Words, maker: KeyMaker) -> "_WordKeys":
        """Words that share a row of `forms` share all the rest."""
        examples, which = renumbered(words.form)
        own = words[examples]
        tables = own.forms, own.lemmas, POS, own.feature_sets
        keys = map(maker.keys, *map(picked, tables, (own.form, own.lemma, own.pos, own.features)))
        inside, alone, is_content = list(zip(*keys, strict=True)) or [()] * 3
        return cls(inside, alone, is_content, which)

    def of_terms(self, spans: Spans) -> list[str]:
        keys = np.array(self.alone, object)[self.which[spans.start]]
        long = np.flatnonzero(spans.end - spans.start > 1)
        lengths = (spans.end - spans.start)[long]
        words = picked(self.inside, self.which[ranges(spans.start[long], lengths)])
        keys[long] = [" ".join(words[a:b]) for a, b in pairwise(bounds_of(lengths).tolist())]
        return list(keys)

    def counted(self) -> tuple[list[str], Ints]:
        counts, is_content = np.bincount(self.which), np.array(self.is_content, bool)
        has_two = is_content & np.fromiter(map(ne, self.inside, self.alone), bool, len(counts))
        keys = [*compress(self.inside, self.is_content), *compress(self.alone, has_two.tolist())]
        return keys, np.concatenate([counts[is_content], counts[has_two]])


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


def _forms(places: Places) -> list[str]:
    texts = texts_of(places.sentences)
    text, offset = "".join(texts), bounds_of(lengths_of(texts))[places.sentence]
    starts, ends = (offset + places.start).tolist(), (offset + places.end).tolist()
    return [text[a:b] for a, b in zip(starts, ends, strict=True)]


def _sources(places: Places) -> list[tuple[str | None, int]]:
    _, sample, samples = facts_of_all(places.sentences)
    sources = np.array([one.source for one in samples], object)[sample]
    firsts = np.flatnonzero(changes(sources))
    counts = np.diff(np.searchsorted(places.sentence, firsts), append=len(places.sentence))
    return list(zip(sources[firsts], counts.tolist(), strict=True))
