"""From sentences to chunks: tokens, matches, then a mode."""

from collections.abc import Iterable, Sequence

import numpy as np

from troncon.chunker.batch import Batch
from troncon.chunker.document import Sentence
from troncon.chunker.lattice import Lattice
from troncon.chunker.matcher import Matcher
from troncon.chunker.modes import SELECTORS
from troncon.errors import TronconError
from troncon.files.reading import StrPath
from troncon.grammars.grammar import FRENCH, Grammar, read_source
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.vocabulary import Vocabulary

MODES = tuple(SELECTORS)
DEFAULT_MODE = "optimal"
#: Distinct words and types remembered before the vocabulary starts afresh.
MAX_VOCABULARY = 200_000


class Pipeline:
    def __init__(self, lexicon: Lexicon, grammar: Grammar) -> None:
        self.lexicon, self.grammar = lexicon, grammar
        self._vocabulary = Vocabulary(lexicon)
        self._matcher = Matcher(grammar)

    @classmethod
    def load(cls, *, grammar: StrPath | None = None, lexicon: Iterable[StrPath] = ()) -> "Pipeline":
        words = Lexicon.load(lexicon)
        return cls(words, Grammar(read_source(grammar or FRENCH), words.features))

    def lattice(self, texts: Sequence[str]) -> Lattice:
        """Every match in some sentences."""
        if len(self._vocabulary) > MAX_VOCABULARY:
            self._vocabulary = Vocabulary(self.lexicon)
        return self._matcher.match(self._vocabulary.tokenize(texts))

    def run(self, sentences: Sequence[Sentence], mode: str = DEFAULT_MODE) -> Batch:
        if mode not in MODES:
            raise TronconError(f"unknown mode {mode!r}: use one of {', '.join(MODES)}")
        lattice = self.lattice([sentence.text for sentence in sentences])
        kept = lattice[SELECTORS[mode](lattice)]
        tokens = lattice.tokens
        return Batch(
            sentences,
            self.grammar.labels,
            [rule.name for rule in self.grammar.rules],
            tokens.sentence[kept.start],
            tokens.start[kept.start],
            tokens.end[kept.end - 1],
            kept.label,
            kept.rule,
            tokens.start[kept.head_start],
            tokens.end[kept.head_end - 1],
            np.full(len(kept), np.nan),
        )
