"""Chunking with a trained CRF."""

from collections.abc import Iterable, Iterator, Sequence

from troncon.crf.chains import Decoder
from troncon.crf.model import CrfModel
from troncon.crf.traits import Described, Describer, TaggedSentence, with_tags
from troncon.documents.batch import batched
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.outside import with_chunks
from troncon.lexicon.lexicon import Lexicon


class CrfChunker:
    def __init__(self, model: CrfModel, lexicon: Lexicon | None = None) -> None:
        self._describer = Describer(lexicon or Lexicon())
        self._chunker = Decoder(model.chunker)
        self._tagger = Decoder(model.tagger) if model.tagger else None

    def chunk(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """The sentences, with our chunks in the place of any that they had."""
        for group in batched(sentences):
            for one, described in zip(group, self._describer.describe(group), strict=True):
                bare = Sentence(one.text, (), one.offset, one.source, one.notes, origin=one.origin)
                yield with_chunks(bare, self._chunks(one.text, self._as_trained(one, described)))

    def _as_trained(self, sentence: Sentence, described: Described) -> Described:
        if self._tagger is None:
            return described
        if isinstance(sentence, TaggedSentence):
            return with_tags(sentence.text, sentence.spans, sentence.tags)
        return with_tags(sentence.text, described.spans, self._tagger.decode(described))

    def _chunks(self, text: str, described: Described) -> Iterator[Chunk]:
        tags = self._chunker.decode(described)
        for first, after in _runs(tags):
            start, end = described.spans[first][0], described.spans[after - 1][1]
            confidence = self._confidence(tags, first, after)
            yield Chunk(start, end, tags[first][2:], text[start:end], confidence=confidence)

    def _confidence(self, tags: Sequence[str], first: int, after: int) -> float:
        """The lowest marginal among a chunk's tags and its end. CRFsuite has none for a span."""
        marginals = [self._chunker.marginal(tags[token], token) for token in range(first, after)]
        if after < len(tags):
            marginals.append(1 - self._chunker.marginal(f"I{tags[first][1:]}", after))
        return max(0.0, min(1.0, *marginals))


def _runs(tags: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The tokens of each chunk. An I tag that continues nothing opens one."""
    first = 0
    for token in range(1, len(tags) + 1):
        if token == len(tags) or tags[token] != f"I{tags[first][1:]}":
            if tags[first] != "O":
                yield first, token
            first = token
