"""From sentences to chunks: tokens, matches, then a mode."""

import threading
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from troncon.arrays import cached_property
from troncon.chunker.analysis import Analysis, check_mode
from troncon.chunker.given_tokens import match_given
from troncon.chunker.lattice import Lattice
from troncon.chunker.primer import WORTH_COMPILING, Primer, Stages
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.ranker import Ranker
from troncon.chunker.words import CAUSATIVES
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.passages import given_tokens, texts_of
from troncon.documents.wording import Outline
from troncon.documents.words import BatchWords
from troncon.errors import TronconError, error_at, warn
from troncon.files.reading import STDIN, StrPath, on_open
from troncon.grammars.grammar import SCHEMES, Grammar, read_source
from troncon.grammars.syntax import Source
from troncon.lexicon.lexicon import Lexicon, read_entries
from troncon.lexicon.readings import Entry

if TYPE_CHECKING:
    from troncon.chunker.words.finder import WordFinder
    from troncon.chunker.words.guide import Guide

MODELS = Path(__file__).with_name("models")


@dataclass(frozen=True)
class Resources:
    """What a pipeline is made from, read already, so that it can go to another machine."""

    scheme: str
    grammar: Source
    entries: Sequence[Entry] = ()
    #: None stands for the model that we ship for the scheme.
    model: Model | None = None


class Selection(NamedTuple):
    """Which chunks of the lattice a caller wants."""

    mode: str
    probabilities: bool = False
    min_probability: float | None = None


class Pipeline:
    has_lattice = True
    #: The files that it was loaded from, which no output may replace.
    files: Sequence[Path] = ()

    def __init__(self, resources: Resources, special: Collection[str] = ()) -> None:
        """`special` are the words that another grammar names, if it is to read our tokens."""
        self.resources = resources
        #: Held by whatever fills the caches of the vocabulary, the automaton or the ranker.
        self.lock = threading.RLock()
        self.lexicon = Lexicon(resources.entries)
        self.grammar = Grammar(resources.grammar, self.lexicon.features)
        self.primer = Primer(
            self.lexicon, self.grammar, {*self.grammar.words, *CAUSATIVES, *special}
        )
        self._has_primer = bool(self.shipped_scheme and not special)
        self._start_afresh()

    def _start_afresh(self) -> None:
        """Drop the tables that grow with the text: Ctrl-C may have left one half written."""
        self._stages: Stages | None = None
        #: How many characters it has read while it hopes for a primer, which only our schemes have.
        self._unprimed: int | None = 0 if self._has_primer else None
        for name in "_word_finder", "_guiding":
            vars(self).pop(name, None)

    def __reduce__(self) -> tuple[type["Pipeline"], tuple[Resources]]:
        """A model in use goes along, so that every worker ranks with the same."""
        return Pipeline, (replace(self.resources, model=vars(self).get("model")),)

    @classmethod
    def load(
        cls,
        *,
        scheme: str = "easy",
        grammar: StrPath | None = None,
        lexicon: Iterable[StrPath] = (),
        model: StrPath | None = None,
    ) -> "Pipeline":
        if scheme not in SCHEMES:
            raise TronconError(f"unknown scheme {scheme!r}: use one of {', '.join(SCHEMES)}")
        opened: list[str] = []
        with on_open(opened.append):
            source = read_source(SCHEMES[scheme] if grammar is None else grammar)
            resources = Resources(scheme, source, read_entries(lexicon))
            pipeline = cls(resources) if model is None else cls._with_model(resources, model)
        pipeline.files = [Path(name).absolute() for name in opened if name != STDIN]
        return pipeline

    @classmethod
    def _with_model(cls, resources: Resources, path: StrPath) -> "Pipeline":
        pipeline = cls(replace(resources, model=Model.load(path)))
        pipeline.ranker()  # a model that does not fit the grammar is refused at once
        return pipeline

    @property
    def labels(self) -> list[str]:
        return self.grammar.labels

    @cached_property
    def model(self) -> Model:
        return self.resources.model or Model.load(MODELS / f"{self.resources.scheme}.model")

    @cached_property
    def default_mode(self) -> str:
        """`best`, unless the model does not fit the grammar."""
        if self.can_rank():
            return "best"
        warn(f"{self._misfit()}; meanwhile, the mode is optimal")
        return "optimal"

    def can_rank(self) -> bool:
        return self._can_rank

    @cached_property
    def _can_rank(self) -> bool:
        return set(self.grammar.labels) <= set(self.model.labels)

    def ranker(self) -> Ranker:
        if not self.can_rank():
            raise self._misfit()
        return self._ranker

    def analyse(self, sentences: Sequence[Sentence]) -> Analysis:
        texts, given = texts_of(sentences), given_tokens(sentences)
        with self.lock:
            lattice = match_given(texts, given, self._match) if given else self._match(texts)
        ranking = self.ranker, self.can_rank
        return Analysis(sentences, self.grammar, lattice, *ranking, self.lock, self)

    def run(
        self,
        sentences: Sequence[Sentence],
        mode: str | None = None,
        *,
        probabilities: bool = False,
        min_probability: float | None = None,
    ) -> Batch:
        return self.select(sentences, self.selection(mode, probabilities, min_probability))

    def selection(
        self, mode: str | None, probabilities: bool = False, min_probability: float | None = None
    ) -> Selection:
        """A caller's options, checked before any text is read, and with the default mode."""
        if min_probability is not None and not 0 <= min_probability <= 1:
            raise TronconError(f"{min_probability} is not a probability: give one from 0 to 1")
        needs_model = probabilities or min_probability is not None
        if mode is None:
            mode = "best" if needs_model else self.default_mode
        self._check(mode, needs_model=needs_model or mode == "best")
        return Selection(mode, probabilities, min_probability)

    def select(self, sentences: Sequence[Sentence], selection: Selection) -> Batch:
        mode, probabilities, min_probability = selection
        return self.analyse(sentences).batch(
            mode, probabilities=probabilities, min_probability=min_probability
        )

    def _match(self, texts: Sequence[str]) -> Lattice:
        vocabulary, matcher = self.stages(sum(map(len, texts)))
        try:
            return matcher.match(vocabulary.tokenize(texts))
        except TronconError:  # a refusal leaves the tables whole
            raise
        except BaseException:
            self._start_afresh()
            raise

    def stages(self, characters: int = 0) -> Stages:
        """Those for so much more text. The primer is sought at first, and once it is worth more."""
        if self._unprimed is not None:
            self._unprimed += characters
            is_long = self._unprimed >= WORTH_COMPILING
            if is_long or self._stages is None:
                primed = self.primer.primed(may_compile=is_long)
                if primed or is_long:
                    self._stages, self._unprimed = primed or self._stages, None
        self._stages = self._stages or self.primer.stages()
        return self._stages

    @cached_property
    def shipped_scheme(self) -> str | None:
        """The scheme, unless the user gave a grammar or a lexicon."""
        scheme = self.resources.scheme
        return scheme if self._has_grammar(scheme) and not self.resources.entries else None

    def words_of(self, outline: Outline, analysis: Analysis | None = None) -> BatchWords:
        """The words of some chunks. Their analysis, if it is still at hand, saves making one."""
        with self.lock:
            if analysis is None or self._guiding:
                analysis = (self._guiding or self).analyse(outline.sentences)
            try:
                return self._word_finder.find(outline, analysis.guide)
            except BaseException:
                self._start_afresh()
                vars(analysis).pop("guide", None)
                raise

    def guide_of(self, analysis: Analysis) -> "Guide":
        return self._word_finder.guide(analysis.chunks[analysis.kept("best")], self.ranker().traits)

    @cached_property
    def _guiding(self) -> "Pipeline | None":
        """Words take their context from our EASY grammar. None if this pipeline runs it."""
        if self.has_lattice and self._has_grammar("easy") and self.can_rank():
            return None
        resources = Resources("easy", read_source(SCHEMES["easy"]), self.resources.entries)
        return Pipeline(resources, self.grammar.words)

    @cached_property
    def _word_finder(self) -> "WordFinder":
        from troncon.chunker.words.finder import WordFinder  # most runs want no words

        return WordFinder(self.grammar, self.primer)

    def _has_grammar(self, scheme: str) -> bool:
        return self.resources.grammar.text == read_source(SCHEMES[scheme]).text

    def _check(self, mode: str, *, needs_model: bool) -> None:
        check_mode(mode)
        if needs_model:
            self.ranker()

    @cached_property
    def _ranker(self) -> Ranker:
        return Ranker(self.model, self.grammar)

    def _misfit(self) -> TronconError:
        name = self.grammar.source.name
        unknown = ", ".join(sorted(set(self.grammar.labels) - set(self.model.labels)))
        remedy = f"run `troncon train GOLD --grammar {name} --output my.model`, then use --model"
        return error_at(name, None, f"the model cannot rank {unknown}: {remedy}")


@cache
def shipped_pipeline(scheme: str) -> Pipeline:
    """For the words of chunks that come from a file or a pickle."""
    return Pipeline.load(scheme=scheme)
