"""From the lines of some pages to paragraphs: what to leave out, in what order, where to cut."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

#: In heights of a line: the gap that parts two columns, and no two words.
_GUTTER = 0.9
_CELL_GAP = 2.0
#: The share of a page's height, at its top and at its foot, where running heads are.
_MARGIN = 0.16
_NUMBER = r"(?:\d{1,4}|[ivx]{1,6})"
_PAGE_NUMBER = re.compile(
    rf"[-–—\[( ]*(?:p(?:age|\.)? ?)?{_NUMBER}(?: ?(?:/|sur|de|of) ?\d{{1,4}})?[-–—\]) ]*", re.I
)
_ITEM = re.compile(r"[•◦▪▫■□●○‣⁃\ue000-\uf8ff]|\d{1,2}(?:[.)] [A-ZÀ-Ý]|\. [a-zà-ÿ])")
_GLUED_NOTE_NUMBER = re.compile(r"^\d{1,3}(?=[A-ZÀ-Ý][a-zà-ÿ'’.])")
_MARK = re.compile(r"\W|\w{1,2}[.)]")
_STOPS = tuple('.!?…»":')


class Line(NamedTuple):
    """Places are in points, from the top left of the page."""

    text: str
    page: int
    left: float
    right: float
    top: float
    bottom: float
    page_height: float

    @property
    def height(self) -> float:
        return max(self.bottom - self.top, 1)

    def joined(self, word: "Line", space: str) -> "Line":
        """A line has the height of its words, not of the mark or the initial that it opens with."""
        model = word if len(word.text) > len(self.text) and len(self.text) < 4 else self
        text = self.text + space + word.text
        return model._replace(text=text, left=self.left, right=max(self.right, word.right))


def is_beside(line: Line, word: Line) -> bool:
    """Whether a word goes on with a line."""
    reach = _CELL_GAP * (3 if _MARK.fullmatch(line.text) else 1) * max(line.height, word.height)
    return _is_level(line, word) and line.left <= word.left < line.right + reach


def is_raised(line: Line, word: Line) -> bool:
    return word.height < 0.85 * line.height and word.bottom < line.bottom - 0.2 * line.height


def paragraphs(pages: list[list[Line]]) -> Iterator[list[Line]]:
    """Footnotes come after the paragraph that is open at the foot of their page."""
    if not any(pages):
        return
    sizes = Counter[float]()
    for page in pages:
        for line in page:
            sizes[round(line.height, 1)] += len(line.text)
    size = sizes.most_common(1)[0][0]
    pages = [_ordered(_rejoined(page)) for page in _without_heads(pages, size)]
    cutter = _Cutter(pages, size)
    bodies, notes = zip(*(_body_and_notes(page, size) for page in pages), strict=True)
    done = 0
    for paragraph in cutter.cut([line for body in bodies for line in body]):
        for passed in notes[done : paragraph[0].page - 1]:
            yield from cutter.cut(passed)
        done = max(done, paragraph[0].page - 1)
        yield paragraph
    for passed in notes[done:]:
        yield from cutter.cut(passed)


def _is_level(one: Line, other: Line) -> bool:
    overlap = min(one.bottom, other.bottom) - max(one.top, other.top)
    return one.page == other.page and overlap > 0.5 * min(one.height, other.height)


def _without_heads(pages: list[list[Line]], size: float) -> list[list[Line]]:
    """A running head stands apart at an edge, and is a number or comes back at the same height."""
    edges = [[line for line in _edges(page) if line.height < 1.2 * size] for page in pages]
    seen = defaultdict[str, list[Line]](list)
    for line in (line for edge in edges for line in edge):
        seen[re.sub(r"\d+", "", line.text).strip()].append(line)
    heads = {line for edge in edges for line in edge if _PAGE_NUMBER.fullmatch(line.text)}
    for alike in seen.values():
        # On the same page, the next or the one after: a book's left and right heads differ.
        for one, other in pairwise(alike):
            if 0 < other.page - one.page <= 2 and abs(one.top - other.top) < 3:
                heads |= {one, other}
    # A short chapter's head may come only once, but where the others stand.
    rows = Counter(round(line.top) for line in heads)
    usual = {row for row, count in rows.items() if count > max(2, len(pages) / 2)}
    heads |= {line for edge in edges for line in edge if round(line.top) in usual}
    heads.update(_close_heads(pages, size))
    return [[line for line in page if line not in heads] for page in pages]


def _close_heads(pages: list[list[Line]], size: float) -> Iterator[Line]:
    """With no gap to set it off, a head must be the very same on most pages, their number aside."""
    seen = defaultdict[tuple[str, int], list[Line]](list)
    for rows in map(_bands, filter(None, pages)):
        for line in {*rows[0], *rows[-1]}:
            if _is_in_margin(line) and line.height < 1.2 * size and not line.text.endswith(_STOPS):
                text = re.sub(rf"\b{line.page}\b", "", line.text, count=1)
                seen[text, round(line.top)].append(line)
    for alike in seen.values():
        if len({line.page for line in alike}) > max(1, len(pages) / 2):
            yield from alike


def _is_in_margin(line: Line) -> bool:
    return not _MARGIN < line.top / max(line.page_height, 1) < 1 - _MARGIN


def _edges(page: list[Line]) -> Iterator[Line]:
    """The row or two at the top of a page and at its foot, if a gap sets them off."""
    rows = _bands(page)
    for inward in rows, rows[::-1]:
        is_apart = [_gap(a[0], b[0]) > 0.4 * a[0].height for a, b in pairwise(inward[:3])]
        count = max((i for i, apart in enumerate([*is_apart, True][:2], 1) if apart), default=0)
        yield from (line for row in inward[:count] for line in row if _is_in_margin(line))


def _gap(one: Line, other: Line) -> float:
    return max(one.top - other.bottom, other.top - one.bottom)


def _bands(lines: Sequence[Line]) -> list[list[Line]]:
    """Lines by rows, from the top."""
    bands: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.top):
        if bands and _is_level(bands[-1][-1], line):
            bands[-1].append(line)
        else:
            bands.append([line])
    return bands


def _rejoined(page: list[Line]) -> list[Line]:
    """A justified line's words can be as far apart as cells, but end where the column does."""
    lines: list[Line] = []
    for line in page:
        first = len(lines)
        while first and _is_level(lines[first - 1], line) and lines[first - 1].right < line.left:
            first -= 1
        row = [*lines[first:], line]
        is_sparse = len(row) > 1 and all(one.text.count(" ") < 3 for one in row)
        if is_sparse and any(_spans_row(other, row) for other in page):
            text = " ".join(one.text for one in row)
            lines[first:] = [row[0]._replace(text=text, right=line.right)]
        else:
            lines.append(line)
    return lines


def _spans_row(line: Line, row: list[Line]) -> bool:
    is_near = abs(line.top - row[0].top) < 6 * line.height
    return is_near and abs(line.right - row[-1].right) < 1 and line.left < row[0].right


def _ordered(page: list[Line]) -> list[Line]:
    """Most programs draw in reading order, and know it better than we can. Others are sorted."""
    steps = list(pairwise(page))
    goes_back = any(
        b.bottom < a.top and b.left < a.right and b.right > a.left - a.height for a, b in steps
    )
    goes_left = any(b.top < a.bottom - a.height / 2 and b.right < a.left for a, b in steps)
    # Long pieces side by side are lines of two columns, where short ones would be cells.
    across = sum(
        _is_level(a, b)
        and min(a.text.count(" "), b.text.count(" ")) > 2
        and not a.text.endswith(_STOPS)
        for a, b in steps
    )
    return _sorted(page) if goes_back or goes_left or across > max(1, len(page) / 5) else page


def _sorted(lines: list[Line]) -> list[Line]:
    """Rows that leave one gutter free are read column by column."""
    groups: list[list[Line]] = []
    for band in _bands(lines):
        if groups and len(_columns(groups[-1])) > 1 and len(_columns(groups[-1] + band)) > 1:
            groups[-1] += band
        else:
            groups.append(band)
    columns = (column for group in groups for column in _columns(group))
    return [
        line
        for column in columns
        for band in _bands(column)
        for line in sorted(band, key=lambda line: line.left)
    ]


def _columns(lines: list[Line]) -> list[list[Line]]:
    columns: list[list[Line]] = []
    right = 0.0
    for line in sorted(lines, key=lambda line: line.left):
        if not columns or line.left > right + _GUTTER * line.height:
            columns.append([])
        columns[-1].append(line)
        right = max(right, line.right)
    return columns


def _body_and_notes(page: list[Line], size: float) -> tuple[list[Line], list[Line]]:
    """Notes are the smaller lines with which a page ends, or one of its columns."""
    small = 0.93 * size
    if all(line.height < small for line in page):
        return page, []
    tops = [i for i, (a, b) in enumerate(pairwise(page), 1) if b.bottom < a.top]
    body: list[Line] = []
    notes: list[Line] = []
    for first, after in pairwise([0, *tops, len(page)]):
        count = after
        while count > first and page[count - 1].height < small:
            count -= 1
        if count == first and after < len(page):
            count = after  # a column of small type
        body += page[first:count]
        notes += page[count:after]
    return body, [line._replace(text=_GLUED_NOTE_NUMBER.sub("•", line.text)) for line in notes]


class _Cutter:
    """Tells where paragraphs end, by the document's own spacing and the width of its columns."""

    def __init__(self, pages: list[list[Line]], size: float) -> None:
        self._pages = pages
        pairs = [(a, b) for page in pages for a, b in pairwise(page) if b.top > a.top + size / 2]
        inside = [(b.top - a.top) / a.height for a, b in pairs if b.text[0].islower()]
        #: From one line of a paragraph to the next, in heights.
        self._pitch = median(inside) if inside else 1.1

    def cut(self, lines: list[Line]) -> Iterator[list[Line]]:
        first = 0
        for number in range(1, len(lines) + 1):
            if number == len(lines) or self._parts(lines[number - 1], lines[number]):
                yield lines[first:number]
                first = number

    def _parts(self, line: Line, following: Line) -> bool:
        if _is_level(line, following) or _ITEM.match(following.text):
            return True
        if self._ends_row(line, following):
            return True
        # A word in lower case goes on with its sentence, across a change of type or a picture.
        if abs(line.height - following.height) > 0.15 * line.height:
            return not (following.text[0].islower() and not line.text.endswith(_STOPS))
        is_under = line.page == following.page and following.top > line.top
        if is_under and following.top - line.top > (self._pitch + 0.2) * line.height:
            return not (following.text[0].islower() and self._is_full(line, following))
        if is_under and (following.right < line.left or following.left > line.right):
            return not self._is_full(line, following)
        if following.text[0].islower():
            return (
                line.page == following.page and not is_under and not self._is_full(line, following)
            )
        return not self._is_full(line, following)

    def _ends_row(self, line: Line, following: Line) -> bool:
        """Whether a line is a table's last cell, and the next is under an earlier one."""
        if line.page != following.page or following.top < line.top or following.right > line.left:
            return False
        return any(_is_level(o, line) and o.right < line.left for o in self._pages[line.page - 1])

    def _is_full(self, line: Line, following: Line) -> bool:
        """Whether the next word would not have fitted on a line, in its column."""
        if line.text.count(" ") < 2:
            return line.text.endswith("-")
        near = (o for o in self._pages[line.page - 1] if abs(o.top - line.top) < 6 * line.height)
        rights = sorted(o.right for o in near if abs(o.left - line.left) < 4 * line.height)
        edge = rights[-2] if len(rights) > 4 else rights[-1]  # one may be a title across columns
        word = len(following.text.split(" ")[0]) + 4
        return edge - line.right < word * (line.right - line.left) / len(line.text)
