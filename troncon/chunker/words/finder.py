"""From the chunks of a batch to its words."""

import numpy as np

from troncon.arrays import Bools, Ints, ranges
from troncon.chunker.lattice import Lattice
from troncon.chunker.primer import Primer
from troncon.chunker.ranker.traits import Traits
from troncon.chunker.words.guide import Guide
from troncon.chunker.words.layout import Layout
from troncon.chunker.words.model import WordModel, shipped_model
from troncon.chunker.words.primer import WORTH_LOADING, common_words
from troncon.chunker.words.reader import Reader
from troncon.chunker.words.rules import FREE, Rules, Spans
from troncon.chunker.words.tables import tabulate
from troncon.documents.wording import Outline
from troncon.documents.words import BatchWords
from troncon.files.bundle import NOTHING_SAVED, Arrays
from troncon.grammars.grammar import Grammar
from troncon.lexicon.vocabulary import Tokens


class WordFinder:
    """Finds the words of one grammar's chunks. Its pipeline's lock guards its caches."""

    def __init__(self, grammar: Grammar, primer: Primer, model: WordModel | None = None) -> None:
        self._grammar, self._primer, self._model = grammar, primer, model
        self._reader: Reader | None = None
        self._saved: Arrays | None = None

    def guide(self, path: Lattice, traits: Traits) -> Guide:
        is_primed = len(path.tokens.types.is_met) > 0
        if self._saved is None and is_primed and len(path.tokens) >= WORTH_LOADING:
            self._saved, self._reader = common_words(self._primer, self._grammar), None
        reader = self._reader_of(path.tokens, self._saved if is_primed else None)
        return Guide(path, self._grammar, reader, traits, self._model or shipped_model())

    def find(self, batch: Outline, guide: Guide) -> BatchWords:
        tokens, is_guided = guide.path.tokens, guide.grammar is self._grammar
        reader = guide.reader if is_guided else self._reader_of(tokens)
        layout = Layout(batch, tokens)
        chunks = _spans(batch, layout, reader.rules)
        inner = ranges(chunks.start, chunks.end - chunks.start)
        is_path = is_guided and all(map(np.array_equal, chunks, guide.spans))
        if is_path and batch.wants_tokens:
            return tabulate(layout, reader, guide.chosen, guide.chosen[inner])

        def choose(position: Ints, sets: Ints) -> Ints:
            offers = reader.offers(tokens.type[position], sets)
            return guide.choose_once(reader, tokens, position, offers)

        def revise(chosen: Ints, position: Ints, sets: Ints, known_sets: Ints) -> Ints:
            """Some choices, made again where they were made among other candidates."""
            others, chosen = np.flatnonzero(sets != known_sets), chosen.copy()
            types = tokens.type[position[others]]
            offers, known = (reader.offers(types, own[others]) for own in (sets, known_sets))
            rows = np.flatnonzero(offers.first != known.first)
            others, offers = others[rows], offers.take(rows)
            chosen[others] = guide.choose_once(reader, tokens, position[others], offers)
            return chosen

        inner_sets, every = reader.read(chunks, tokens), np.arange(len(tokens))
        if not batch.wants_tokens:
            return tabulate(layout, reader, None, choose(inner, inner_sets))
        sets = np.full(len(tokens), FREE)
        sets[inner] = inner_sets
        # Where chunks overlap, the words of the sentence are those of the best path.
        sets = np.where(_in_lattice(chunks, tokens), guide.sets if is_guided else FREE, sets)
        chosen = revise(guide.chosen, every, sets, guide.sets) if is_guided else choose(every, sets)
        of_chunks = revise(chosen[inner], inner, inner_sets, sets[inner])
        return tabulate(layout, reader, chosen, of_chunks)

    def _reader_of(self, tokens: Tokens, saved: Arrays | None = None) -> Reader:
        if self._reader is None or not self._reader.serves(tokens):
            self._reader = Reader(self._grammar, tokens.types, saved or NOTHING_SAVED)
        return self._reader


def _spans(batch: Outline, layout: Layout, rules: Rules) -> Spans:
    """Another parser has its own idea of heads, so they count only with a rule of ours."""
    known = [[rules.origin(label, rule) for rule in batch.rules] for label in batch.labels]
    table = np.array(known, np.int64).reshape(len(batch.labels), len(batch.rules), 2)
    origin, is_ours = table.reshape(-1, 2).take(batch.label * len(batch.rules) + batch.rule, 0).T
    return Spans(layout.start, layout.end, np.where(is_ours, layout.head, -1), origin)


def _in_lattice(chunks: Spans, tokens: Tokens) -> Bools:
    """Which tokens are in a sentence whose chunks overlap."""
    is_lattice = np.zeros(len(tokens.boundaries), bool)
    is_lattice[tokens.sentence[chunks.start[1:][chunks.start[1:] < chunks.end[:-1]]]] = True
    return is_lattice[tokens.sentence]
