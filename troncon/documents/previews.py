"""Chunked sentences as drawings."""

from collections.abc import Collection, Iterable
from itertools import islice

from troncon.documents.chunk import Chunk, ChunkedText
from troncon.pictures.drawing import Bar, Drawing, Lane
from troncon.pictures.svg import Picture, render

#: How many sentences a notebook shows of a document.
_PREVIEW = 20
#: In characters. Of a longer sentence, the beginning is drawn.
MAX_DRAWN = 2000


def preview(sentences: Collection[ChunkedText]) -> Picture:
    """The first sentences, and how many more there are."""
    note = f"The first {_PREVIEW} of {len(sentences):,} sentences. troncon.draw draws any others."
    drawings = [drawing_of(sentence) for sentence in islice(sentences, _PREVIEW)]
    return render(drawings, notes=[note] if len(sentences) > _PREVIEW else [])


def drawing_of(sentence: ChunkedText) -> Drawing:
    solid = {(chunk.start, chunk.end, chunk.label) for chunk in _likeliest(sentence)}
    bars = [bar_of(c, is_solid=(c.start, c.end, c.label) in solid) for c in sentence.chunks]
    return shortened(Drawing(sentence.text, [Lane("", bars)]))


def bar_of(chunk: Chunk, *, is_solid: bool) -> Bar:
    origin = f"rule {chunk.rule}" if chunk.rule else ", ".join(chunk.voters)
    detail = f"[{chunk.label} {chunk.text}] {origin}".strip()
    return Bar(chunk.start, chunk.end, chunk.label, chunk.confidence, is_solid, None, detail)


def shortened(drawing: Drawing) -> Drawing:
    """A drawing of bounded size, which says what it leaves out."""
    if len(drawing.text) <= MAX_DRAWN:
        return drawing
    text = f"{drawing.text[:MAX_DRAWN]}… ({len(drawing.text) - MAX_DRAWN:,} more characters)"
    rows = [Lane(name, [b for b in bars if b.end <= MAX_DRAWN]) for name, bars in drawing.rows]
    return Drawing(text, rows, [span for span in drawing.shaded if span[1] <= MAX_DRAWN])


def _likeliest(sentence: ChunkedText) -> Iterable[Chunk]:
    """The path to stand out. With no model at hand, the chunks that are likelier than not."""
    if not sentence.is_ambiguous:
        return sentence.chunks
    path = next(sentence.paths(1))
    if "probability" in path.notes:
        return path.chunks
    return [chunk for chunk in sentence.chunks if (chunk.confidence or 0) > 0.5]
