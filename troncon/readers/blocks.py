"""What every reader gives: blocks of text, such as paragraphs and cells, that end sentences."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from troncon.arrays import Ints, cached_property
from troncon.documents import batch
from troncon.documents.document import Sentence
from troncon.documents.origin import Origin
from troncon.documents.passages import Passage
from troncon.errors import warn
from troncon.lexicon.sentences import BY_LINE, BY_PUNCTUATION
from troncon.lexicon.tokenizer import Span
from troncon.readers import plain
from troncon.readers.places import Piece, places_of
from troncon.readers.source import Source

Notes = Mapping[str, Any]

#: What a sentence has as its own in our files, and no note may be called.
_RESERVED = frozenset(
    {"text", "offset", "chunks", "source", "words", "path", "path_count", "probability"}
)
_PARTING = "\n"


class Stretches(NamedTuple):
    """Notes that change along a block, as pages and cues do."""

    #: The offset at which each stretch starts.
    starts: Sequence[int]
    #: What a sentence gets from the stretch in which it starts, and from that in which it ends.
    opening: Sequence[Notes]
    closing: Sequence[Notes] = ()

    def notes(self, start: int, end: int) -> Notes:
        first, last = (max(bisect_right(self.starts, at) - 1, 0) for at in (start, end - 1))
        return {**self.opening[first], **(self.closing[last] if self.closing else {})}


class Block(NamedTuple):
    text: str
    notes: Notes
    #: Where the text starts, in the extracted text or in its cell.
    offset: int = 0
    #: In a file with markup, what the text is made of. They then give the offsets.
    pieces: Sequence[Piece] = ()
    stretches: Stretches | None = None
    #: If it has one, the block is a single sentence.
    origin: Origin | None = None


def note_names(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """A user's names for notes, made distinct from ours and from one another."""
    used, free = {*_RESERVED, *taken}, []
    for name in names:
        while name in used:
            name = f"column_{name}"
        used.add(name)
        free.append(name)
    return free


@dataclass(frozen=True)
class _Blocks(Passage):
    """Blocks end to end. Like plain text, they are cut by the worker that chunks them."""

    blocks: Sequence[Block] = ()
    is_plain = False

    @property
    def has_tokens(self) -> bool:  # type: ignore[override]
        return self.blocks[0].origin is not None

    @cached_property
    def _spans_by_block(self) -> list[list[Span]]:
        assert callable(self.cuts)
        if self.has_tokens:
            return [[(0, len(block.text))] for block in self.blocks]
        return [list(self.cuts(block.text)) for block in self.blocks]

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate((len(b.text) + len(_PARTING) for b in self.blocks[:-1]), initial=0))

    @cached_property
    def spans(self) -> Sequence[Span]:
        pairs = zip(self._starts, self._spans_by_block, strict=True)
        return [(at + start, at + end) for at, spans in pairs for start, end in spans]

    def __iter__(self) -> Iterator[Sentence]:
        pieces = [piece for block in self.blocks for piece in block.pieces]
        places = places_of(self.text, pieces) if pieces else None
        for block, at, spans in zip(self.blocks, self._starts, self._spans_by_block, strict=True):
            for start, end in spans:
                own = None if places is None else places[at + start : at + end]
                yield self._sentence(block, start, end, own)

    def _sentence(self, block: Block, start: int, end: int, places: Ints | None) -> Sentence:
        if places is None:
            first, last, origin = block.offset + start, block.offset + end, block.origin
        else:
            first, last, origin = places.item(0, 0), places.item(-1, 1), Origin(places=places)
        notes = dict(block.notes)
        if block.stretches:
            notes = {**block.stretches.notes(first, last), **notes}
        return Sentence(block.text[start:end], (), first, self.source, notes, origin=origin)


def passages_of(blocks: Iterable[Block], source: Source) -> Iterator[Passage]:
    """A few to a batch, so that batches come out even."""
    splitter = BY_LINE if source.lines else BY_PUNCTUATION
    group: list[Block] = []
    size, full = 0, batch.BATCH_CHARACTERS // 4

    def passage() -> Passage:
        text = _PARTING.join([block.text for block in group])
        return _Blocks(text, 0, source.file, splitter.spans, group)

    is_empty = True
    for whole in blocks:
        is_empty = False
        for block in [whole] if len(whole.text) <= plain.MAX_SENTENCE else _parts(whole, source):
            group.append(block)
            if (size := size + len(block.text) + len(_PARTING)) >= full:
                yield passage()
                group, size = [], 0
    if group:
        yield passage()
    elif is_empty and source.path is not None:
        warn(f"{source.name}: no text was found in this {source.kind} file")


def _parts(block: Block, source: Source) -> Iterator[Block]:
    """A block that is too long for a batch, cut between sentences. Drafts cut their own."""
    if block.origin or block.pieces:
        raise plain.too_long(source.name, None)
    for part in plain.passages_of_blocks([block.text], source.file, lines=source.lines):
        yield block._replace(text=part.text, offset=block.offset + part.offset)
