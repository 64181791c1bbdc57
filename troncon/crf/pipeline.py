"""A CRF in the place of the grammar and its ranker, for whatever runs a pipeline."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from troncon.chunker.analysis import Analysis
from troncon.chunker.pipeline import Pipeline, Resources, Selection
from troncon.crf.chunker import CrfChunker
from troncon.crf.model import CrfModel
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.errors import error_at
from troncon.files.reading import StrPath, source_name
from troncon.grammars.grammar import SCHEMES


class CrfPipeline(Pipeline):
    default_mode = "best"
    has_lattice = False

    def __init__(self, resources: Resources, crf: CrfModel, name: str) -> None:
        super().__init__(resources)
        self._crf, self._name = crf, name
        #: The parts of speech that it takes, if it learned from given ones.
        self.tags = set(crf.tagger.tags if crf.tagger else ())
        self._chunker = CrfChunker(crf, self.lexicon)

    def __reduce__(self) -> tuple[Any, Any]:
        return CrfPipeline, (self.resources, self._crf, self._name)

    @classmethod
    def _with_model(cls, resources: Resources, path: StrPath) -> "CrfPipeline":
        name = source_name(path)
        if resources.grammar.name != source_name(SCHEMES[resources.scheme]):
            raise error_at(name, None, "a CRF uses no grammar: leave out --grammar")
        return cls(resources, CrfModel.load(path), name)

    @property
    def labels(self) -> list[str]:
        return self._crf.labels

    def analyse(self, sentences: Sequence[Sentence]) -> Analysis:
        raise error_at(self._name, None, "a CRF has no lattice: give a ranker, or no --model")

    def select(self, sentences: Sequence[Sentence], selection: Selection) -> Batch:
        """With no lattice to draw on, a threshold can only thin out the one path."""
        floor = selection.min_probability or 0
        with self.lock:
            chunked = list(self._chunker.chunk(sentences))
        batch = Batch.of(
            replace(one, chunks=tuple(c for c in one.chunks if (c.confidence or 0) >= floor))
            for one in chunked
        )
        return batch.found_by(self)

    def _check(self, mode: str, *, needs_model: bool) -> None:
        if mode != "best":
            problem = f"a CRF has only the mode best, not {mode}"
            raise error_at(self._name, None, f"{problem}: leave out the mode, or --model")
