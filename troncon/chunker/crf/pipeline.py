"""A CRF in the place of the grammar and its ranker, for whatever runs a pipeline."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from troncon.chunker.analysis import Analysis
from troncon.chunker.batch import Batch
from troncon.chunker.crf.chunker import CrfChunker
from troncon.chunker.crf.model import CrfModel
from troncon.chunker.document import Sentence
from troncon.chunker.pipeline import Pipeline, Resources, check_probability
from troncon.errors import error_at
from troncon.files.reading import StrPath, source_name
from troncon.grammars.grammar import SCHEMES


class CrfPipeline(Pipeline):
    default_mode = "best"

    def __init__(self, resources: Resources, crf: CrfModel, name: str) -> None:
        super().__init__(resources)
        self._crf, self._name = crf, name
        #: The parts of speech that it takes, if it learned from given ones.
        self.tags = set(crf.tagger.tags if crf.tagger else ())
        self._chunker = CrfChunker(crf, self.lexicon)

    def __reduce__(self) -> tuple[Any, Any]:
        return CrfPipeline, (self.resources, self._crf, self._name)

    @classmethod
    def open(cls, resources: Resources, path: StrPath) -> "CrfPipeline":
        name = source_name(path)
        if resources.grammar.name != source_name(SCHEMES[resources.scheme]):
            raise error_at(name, None, "a CRF uses no grammar: leave out --grammar")
        return cls(resources, CrfModel.load(path), name)

    @property
    def labels(self) -> list[str]:
        return self._crf.labels

    def analyse(self, sentences: Sequence[Sentence]) -> Analysis:
        raise error_at(self._name, None, "a CRF has no lattice: give a ranker, or no --model")

    def run(
        self,
        sentences: Sequence[Sentence],
        mode: str | None = None,
        *,
        probabilities: bool = False,
        min_probability: float | None = None,
    ) -> Batch:
        """With no lattice to draw on, a threshold can only thin out the one path."""
        if mode not in (None, "best"):
            problem = f"a CRF has only the mode best, not {mode}"
            raise error_at(self._name, None, f"{problem}: leave out the mode, or --model")
        check_probability(min_probability)
        floor = min_probability or 0
        return Batch.of(
            replace(one, chunks=tuple(c for c in one.chunks if (c.confidence or 0) >= floor))
            for one in self._chunker.chunk(sentences)
        )
