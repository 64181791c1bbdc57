"""Laying out a batch in brackets, with no Python work for a chunk.

Chunks with the same ends are one *span*. Spans that overlap, directly or through others, form a
*zone*, whose text is written once for each *row* of spans that do not overlap.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, changes, distinct, ranges
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.formats.cells import strings, utf8, written
from troncon.formats.escaping import Escaper, Page

#: A zone that needs more rows is written once, with numbered tags, so that output stays linear.
MAX_ROWS = 12

_ESCAPER = Escaper(
    {c: f"&#{ord(c)};" for c in [*map(chr, range(32)), *"{|}\x7f"]}
    | dict.fromkeys("\t\n\v\f\r\x1c\x1d\x1e\x1f\x85\u2028\u2029", " ")
    | {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
)
_FRAME = ["{", " | ", "}"]
_OPEN_ZONE, _NEXT_ROW, _CLOSE_ZONE = range(3)


class _Spans(NamedTuple):
    """Sorted by start, the longest first. Offsets are in the page."""

    start: Ints
    end: Ints
    name: Ints  # among the names of tags, such as "GN" and "GN|NV"


class _Marks(NamedTuple):
    """What is put into the page: its text is copied up to `cut`, then goes on from `resume`."""

    rank: Ints  # the order of writing
    cut: Ints
    resume: Ints
    mark: Ints  # in the list of strings


def render(sentences: Iterable[Sentence], before: int = 0) -> bytes:
    batch = Batch.of(sentences)
    page = _ESCAPER.page(batch.sentences)
    if not len(batch.start):
        return utf8(page.text)
    if not len(batch.overlaps()):
        return _tagged(batch, page)
    spans, names = _spans(batch, page)
    reach = np.maximum.accumulate(spans.end)
    opens_zone = np.append(True, spans.start[1:] >= reach[:-1])
    zone = np.cumsum(opens_zone) - 1
    row = _rows(spans, zone)
    firsts = np.flatnonzero(opens_zone)
    heights = np.maximum.reduceat(row, firsts) + 1
    if heights.max() > MAX_ROWS:
        is_deep = heights > MAX_ROWS
        deep = np.flatnonzero(is_deep[zone])
        _number(spans, names, deep, deep - firsts[zone[deep]] + 1)
        row[deep], heights[is_deep] = 0, 1
    zone_end = reach[np.append(firsts[1:], len(zone)) - 1]
    marks = _marks(spans, zone, row, spans.start[firsts], zone_end, heights)
    return _gather(page, _FRAME + _tags(names), marks)


def _tagged(batch: Batch, page: Page) -> bytes:
    """A short cut where no chunks overlap: each stretch of text, then the tag that ends it."""
    edges, tag = np.zeros(2 * len(batch.start) + 2, np.int64), np.full(2 * len(batch.start) + 1, -1)
    edges[1:-1:2] = page.place(batch.sentence, batch.start)
    edges[2:-1:2], edges[-1] = page.place(batch.sentence, batch.end), len(page.text)
    tag[:-1:2], tag[1::2] = 2 * batch.label, 2 * batch.label + 1
    tags = strings([*_tags(batch.labels), ""])
    return written([page.cut(edges[:-1], edges[1:]), tags[tag]])


def _tags(names: Sequence[str]) -> list[str]:
    return [tag for name in names for tag in (f"<{name}>", f"</{name}>")]


def _spans(batch: Batch, page: Page) -> tuple[_Spans, list[str]]:
    start, end = page.place(batch.sentence, batch.start), page.place(batch.sentence, batch.end)
    key = start * len(page.text) - end
    order = np.argsort(key, kind="stable")
    is_first = changes(key.take(order))
    firsts = order[is_first]
    spans = _Spans(start.take(firsts), end.take(firsts), batch.label.take(firsts).astype(np.int64))
    names = list(batch.labels)
    if len(others := np.flatnonzero(~is_first)):
        # A set of labels is a set of bits, in a Python integer if there are too many labels.
        bits = np.array([1 << i for i in range(len(names))], object if len(names) > 63 else int)
        span = others - np.arange(1, len(others) + 1)
        runs = np.flatnonzero(changes(span))
        shared = span[runs]
        sets = np.bitwise_or.reduceat(bits[batch.label[order[others]]], runs)
        sets |= bits[spans.name[shared]]
        named = distinct(sets)
        spans.name[shared] = len(names) + named.searchsorted(sets)
        names += [_name(tuple(batch.labels), labels) for labels in named.tolist()]
    return spans, names


@lru_cache(maxsize=1024)
def _name(labels: tuple[str, ...], bits: int) -> str:
    return "|".join(sorted(label for i, label in enumerate(labels) if bits >> i & 1))


def _rows(spans: _Spans, zone: Ints) -> Ints:
    """The first row of its zone where each span fits, or `MAX_ROWS` if none does."""
    row = np.zeros(len(zone), np.int64)
    is_first = changes(zone)
    left = np.flatnonzero(~(is_first & np.append(is_first[1:], True)))
    for number in range(1, MAX_ROWS + 1):
        if len(left):
            left = left[~_fill_row(spans.start[left], spans.end[left], zone[left])]
            row[left] = number
    return row


def _fill_row(start: Ints, end: Ints, zone: Ints) -> Bools:
    """In every zone, the first span, then the first that starts after it, and so on.

    Jumps double in length at each step, so that a zone of n spans takes log n steps.
    """
    nowhere = len(start)
    jump = np.searchsorted(start, end)
    jump[np.append(zone, -1)[jump] != zone] = nowhere
    jump = np.append(jump, nowhere)
    taken = np.flatnonzero(changes(zone))
    is_taken = np.zeros(nowhere, bool)
    is_taken[taken] = True
    while len(reached := (landing := jump[taken])[landing < nowhere]):
        is_taken[reached] = True
        taken, jump = np.append(taken[landing < nowhere], reached), jump[jump]
    return is_taken


def _number(spans: _Spans, names: list[str], chosen: Ints, numbers: Ints) -> None:
    """Give some spans names of their own, such as "GN#3"."""
    pairs = zip(spans.name[chosen].tolist(), numbers.tolist(), strict=True)
    spans.name[chosen] = len(names) + np.arange(len(chosen))
    names += [f"{names[name]}#{number}" for name, number in pairs]


def _marks(
    spans: _Spans, zone: Ints, row: Ints, zone_start: Ints, zone_end: Ints, heights: Ints
) -> _Marks:
    """Tags and frames. They rank by their offset in a page whose zones are already repeated."""
    width = zone_end - zone_start
    added_before = bounds_of((heights - 1) * width)
    shift = added_before[zone] + row * width[zone]
    framed = np.flatnonzero(heights > 1)
    left, right = zone_start[framed], zone_end[framed]
    parted = np.repeat(framed, heights[framed] - 1)
    row_above = ranges(np.zeros_like(framed), heights[framed] - 1)
    parting = zone_end[parted] + added_before[parted] + row_above * width[parted]
    tag = len(_FRAME) + 2 * spans.name
    kinds = [  # in the order that they take at one offset
        (spans.end + shift, spans.end, spans.end, tag + 1),
        (parting, zone_end[parted], zone_start[parted], np.full(len(parted), _NEXT_ROW)),
        (right + added_before[framed + 1], right, right, np.full(len(framed), _CLOSE_ZONE)),
        (left + added_before[framed], left, left, np.full(len(framed), _OPEN_ZONE)),
        (spans.start + shift, spans.start, spans.start, tag),
    ]
    return _Marks(*(np.concatenate(column) for column in zip(*kinds, strict=True)))


def _gather(page: Page, spellings: list[str], marks: _Marks) -> bytes:
    """Each stretch of text, then the mark that ends it."""
    order = np.argsort(marks.rank, kind="stable")
    texts = page.cut(np.append(0, marks.resume[order]), np.append(marks.cut[order], len(page.text)))
    return written([texts, strings([*spellings, ""])[np.append(marks.mark[order], -1)]])
