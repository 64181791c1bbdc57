"""The spaCy component `troncon`. spaCy imports this module through an entry point."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, get_args

from spacy.language import Language
from spacy.tokens import Doc, Span, SpanGroup

from troncon.errors import TronconError, warn

if TYPE_CHECKING:
    from troncon.api.chunking import Chunker
    from troncon.documents.document import Document

AlignmentMode = Literal["expand", "contract", "strict"]
ErrorHandler = Callable[[str, Any, list[Doc], Exception], Any]

_RETOKENIZERS = ("merge_entities", "merge_noun_chunks", "merge_subtokens", "token_splitter")


@Language.factory(
    "troncon",
    assigns=["doc.spans"],
    default_config={
        "spans_key": "troncon",
        "alignment_mode": "expand",
        "mode": None,
        "lines": False,
        "probabilities": False,
        "min_probability": None,
        "scheme": "easy",
        "grammar": None,
        "lexicon": [],
        "model": None,
        "lemmas": True,
    },
)
def make_component(
    nlp: Language,
    name: str,
    spans_key: str,
    alignment_mode: AlignmentMode,
    mode: str | None,
    lines: bool,
    probabilities: bool,
    min_probability: float | None,
    scheme: str,
    grammar: str | None,
    lexicon: str | list[str],
    model: str | None,
    lemmas: bool = True,
) -> "Component":
    # spaCy loads every entry point for every pipeline, and most have no use for a chunker.
    from troncon.api.chunking import Chunker

    chunker = Chunker(scheme=scheme, grammar=grammar, lexicon=lexicon, model=model)
    options = {"lines": lines, "probabilities": probabilities, "min_probability": min_probability}
    return Component(
        nlp, name, chunker, spans_key, alignment_mode, {"mode": mode, **options}, lemmas
    )


class Component:
    """Chunks the text of each doc, whatever its tokens and sentences are, into a span group."""

    def __init__(
        self,
        nlp: Language,
        name: str,
        chunker: "Chunker",
        key: str,
        alignment_mode: AlignmentMode,
        options: dict[str, Any],
        lemmas: bool = True,
    ) -> None:
        if alignment_mode not in get_args(AlignmentMode):
            remedy = f"use one of {', '.join(get_args(AlignmentMode))}"
            raise TronconError(f"unknown alignment_mode {alignment_mode!r}: {remedy}")
        chunker.chunk(".", **options)  # refuse wrong options now, not at the first doc
        self._nlp, self.name = nlp, name
        self._error_handler: ErrorHandler | None = None
        self._chunker, self._options = chunker, options
        self._key, self._alignment_mode, self._has_lemmas = key, alignment_mode, lemmas

    @property
    def labels(self) -> tuple[str, ...]:
        return self._chunker.labels

    def __call__(self, doc: Doc) -> Doc:
        self._check_order()
        return self._annotated([doc])[0]

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        self._check_order()
        waiting = iter(docs)
        while batch := list(islice(waiting, batch_size)):
            try:
                annotated: Iterable[Doc] = self._annotated(batch)
            except Exception:
                annotated = self._one_by_one(batch)
            yield from annotated

    def set_error_handler(self, error_handler: ErrorHandler) -> None:
        self._error_handler = error_handler

    def get_error_handler(self) -> ErrorHandler:
        return self._error_handler or self._nlp.default_error_handler

    def _one_by_one(self, docs: list[Doc]) -> Iterator[Doc]:
        """The error handler gets each bad doc alone, and the others go on."""
        for doc in docs:
            try:
                self._annotated([doc])
            except Exception as error:
                self.get_error_handler()(self.name, self, [doc], error)
            else:
                yield doc

    def _annotated(self, docs: list[Doc]) -> list[Doc]:
        documents = self._chunker.pipe((doc.text for doc in docs), **self._options)
        for doc, document in zip(docs, documents, strict=True):
            doc.spans[self._key] = self._group(doc, document)
        return docs

    def _check_order(self) -> None:
        """spaCy does not move the spans of a group when it merges or splits tokens."""
        names = [name for name, _ in self._nlp.pipeline]
        for name in names[names.index(self.name) + 1 :] if self.name in names else ():
            meta = self._nlp.get_pipe_meta(name)
            if meta.retokenizes or meta.factory in _RETOKENIZERS:
                warn(
                    f"{name} changes the tokens after {self.name}, which spoils its spans: "
                    f'put {name} first, as in nlp.add_pipe("troncon", after="{name}")'
                )

    def _group(self, doc: Doc, document: "Document") -> SpanGroup:
        """Its attributes are lists with an item for each span, of values that spaCy can store."""
        spans: list[Span] = []
        attrs: dict[str, list[object]] = {"offsets": [], "heads": [], "rules": [], "scores": []}
        lemmas: list[object] = []
        for sentence in document:
            for chunk in sentence.chunks:
                offsets = sentence.offset + chunk.start, sentence.offset + chunk.end
                span = doc.char_span(*offsets, chunk.label, alignment_mode=self._alignment_mode)
                if span:
                    spans.append(span)
                    head = chunk.head_span and [sentence.offset + end for end in chunk.head_span]
                    facts = list(offsets), head, chunk.rule, chunk.confidence
                    for column, fact in zip(attrs.values(), facts, strict=True):
                        column.append(fact)
                    if self._has_lemmas:
                        lemmas.append(chunk.lemma)
        if self._has_lemmas:
            attrs["lemmas"] = lemmas
        return SpanGroup(doc, name=self._key, spans=spans, attrs=attrs)
