"""Drawings as SVG, with attributes and no style sheet, which every editor and typesetter reads."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from troncon.pictures import layout
from troncon.pictures.drawing import Drawing, colours, showable
from troncon.pictures.layout import Box, Line, Piece

DEFAULT_WIDTH = 760

_SERIF = "'Times New Roman', Times, 'Liberation Serif', 'Nimbus Roman', serif"
_SANS = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_INK, _FAINT_INK, _RULE, _SHADE = "#1c1f24", "#56606e", "#d5d9df", "#fdf0c8"
_MARGIN, _WORD_HEIGHT, _BAR_HEIGHT, _LANE, _ROW_GAP, _LINE_GAP = 10, 24, 16, 19, 5, 12


@dataclass(frozen=True, repr=False)
class Picture:
    """Chunks drawn under their words. A notebook shows it as it is."""

    #: A whole SVG file.
    svg: str

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x: auto">{self.svg}</div>'

    def _repr_svg_(self) -> str:
        return self.svg


def render(
    drawings: Sequence[Drawing], *, width: int = DEFAULT_WIDTH, notes: Sequence[str] = ()
) -> Picture:
    """Some sentences one under the other, and notes at the foot. Lines break at `width`."""
    canvas = _Canvas(drawings, width)
    for number, drawing in enumerate(drawings):
        canvas.add_drawing(drawing, is_first=number == 0)
    for note in notes:
        canvas.add_note(note)
    return Picture(canvas.finished(textwrap.shorten(" ".join(d.text for d in drawings), 200)))


class _Canvas:
    """Grows downwards, and is no wider than what it holds."""

    def __init__(self, drawings: Sequence[Drawing], width: int) -> None:
        rows = [row for drawing in drawings for row in drawing.rows]
        self._colours = colours(bar.colour or bar.label for row in rows for bar in row.bars)
        names = [layout.label_width(row.name) + 10 for row in rows if row.name]
        self._left = _MARGIN + max(names, default=0)
        self._room = max(width - self._left - _MARGIN, 100)
        self._right, self._top = self._left, float(_MARGIN)
        self._back: list[str] = []
        self._front: list[str] = []
        self._partings: list[float] = []

    def add_drawing(self, drawing: Drawing, *, is_first: bool) -> None:
        if not is_first:
            self._partings.append(self._top)
            self._top += _LINE_GAP
        for line in layout.lay_out(drawing, self._room):
            self._add_line(line, [row.name for row in drawing.rows])

    def add_note(self, note: str) -> None:
        for line in textwrap.wrap(note, int(self._room / 5.6)):
            self._front.append(_text(line, x=self._left, y=self._top + 8, fill=_FAINT_INK))
            self._right = max(self._right, self._left + 5.6 * len(line))
            self._top += 15

    def finished(self, title: str) -> str:
        width, height = round(self._right + _MARGIN), round(self._top)
        parts = [
            _element("title", _escaped(title)),
            _element("rect", width=width, height=height, fill="#fff"),
            *self._back,
            *(_rule(_MARGIN, self._right, y) for y in self._partings),
            *self._front,
        ]
        root = _element(
            "svg",
            "\n".join(["", *parts, ""]),
            xmlns="http://www.w3.org/2000/svg",
            width=width,
            height=height,
            viewBox=f"0 0 {width} {height}",
            role="img",
            font_family=_SANS,
            font_size=layout.LABEL_SIZE,
        )
        return root + "\n"

    def _add_line(self, line: Line, names: Sequence[str]) -> None:
        top, end = self._top, self._left + line.words[-1][1].right
        words = "".join(_word(form, self._moved(box), top + 17) for form, box in line.words)
        font = {"font_family": _SERIF, "font_size": layout.WORD_SIZE, "text_anchor": "middle"}
        self._front.append(_element("g", words, fill=_INK, **font))
        self._top += _WORD_HEIGHT
        for number, (name, pieces) in enumerate(zip(names, line.rows, strict=True)):
            if number:
                self._front.append(_rule(_MARGIN, end, self._top + 1))
                self._top += _ROW_GAP
            self._add_row(name, pieces)
        for left, right in map(self._moved, line.shaded):
            shape = {"x": left, "y": top, "width": right - left, "height": self._top - top + 1}
            border = {"stroke": _FAINT_INK, "stroke_width": 0.6, "stroke_dasharray": "1.5 2"}
            self._back.append(_element("rect", "", fill=_SHADE, **shape, **border))
        self._right = max(self._right, end)
        self._top += _LINE_GAP

    def _add_row(self, name: str, pieces: Sequence[Piece]) -> None:
        if name:
            self._front.append(_text(name, x=_MARGIN, y=self._top + 12, fill=_FAINT_INK))
        for piece in pieces:
            moved = piece._replace(box=self._moved(piece.box))
            colour = self._colours[piece.bar.colour or piece.bar.label]
            self._front.append(_bar(moved, self._top + piece.lane * _LANE, colour))
        self._top += _LANE * max((piece.lane + 1 for piece in pieces), default=bool(name))

    def _moved(self, box: Box) -> Box:
        return Box(box.left + self._left, box.right + self._left)


def _word(form: str, box: Box, baseline: float) -> str:
    # A stated length keeps the word in its place in any font.
    length = min(layout.word_width(form), box.right - box.left - layout.WORD_PADDING)
    fit = {"textLength": length, "lengthAdjust": "spacingAndGlyphs"} if len(form) > 1 else {}
    return _text(form, x=(box.left + box.right) / 2, y=baseline, **fit)


def _bar(piece: Piece, top: float, colour: str) -> str:
    bar, left, right = piece.bar, piece.box.left + 2, piece.box.right - 2
    outline = _element(
        "path",
        d=_outline(left, right, top, piece),
        fill=colour if bar.is_solid else "#fff",
        stroke=colour,
        stroke_linejoin="round",
        stroke_dasharray="3 2" if bar.fault == "missed" else "none",
    )
    label, remark = layout.caption(bar)
    words = _element("tspan", _escaped(label), font_weight="bold")
    if remark and layout.label_width(f"{label} {remark}") < right - left:
        words += f" {_escaped(remark)}"
    ink = "#fff" if bar.is_solid else colour
    text = _element("text", words, x=(left + right) / 2, y=top + 12, text_anchor="middle", fill=ink)
    title = _element("title", _escaped(bar.detail)) if bar.detail else ""
    return _element("g", title + outline + text)


def _outline(left: float, right: float, top: float, piece: Piece) -> str:
    """A box, pointed on each side where the bar runs on to another line."""
    middle, bottom = top + _BAR_HEIGHT / 2, top + _BAR_HEIGHT
    near, far = left + 5 * piece.is_continuation, right - 5 * piece.goes_on
    corners = [(near, top), (far, top), (right, middle), (far, bottom), (near, bottom)]
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in [*corners, (left, middle)]) + "Z"


def _rule(left: float, right: float, y: float) -> str:
    return _element("line", x1=left, x2=right, y1=y, y2=y, stroke=_RULE, stroke_width=0.6)


def _text(text: str, **attributes: object) -> str:
    return _element("text", _escaped(text), **attributes)


def _escaped(text: str) -> str:
    return escape(showable(text))


def _element(name: str, content: str = "", /, **attributes: object) -> str:
    """`content` is markup. No attribute holds a user's text."""
    values = {key: round(v, 1) if isinstance(v, float) else v for key, v in attributes.items()}
    written = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in values.items())
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"
