"""Markdown, as CommonMark and GitHub define it: prose, without code blocks or addresses."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from pyromark import Options, events_with_range

from troncon.readers.blocks import Block
from troncon.readers.draft import LINE_BREAK, Draft
from troncon.readers.html import Page
from troncon.readers.source import MAX_DEPTH, Source

_OPTIONS = (
    Options.ENABLE_TABLES
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_HEADING_ATTRIBUTES
    | Options.ENABLE_DEFINITION_LIST
    | Options.ENABLE_GFM
)
# The parser's own option would also drop any prose that stands between two rules.
_FRONT_MATTER = re.compile(
    r"""\s*+ (?: --- [ \t]*\r?\n (?= \#|[\w"'-][^\n:]*: ) .*? ^(?: --- | \.\.\. )
               | \+\+\+ [ \t]*\r?\n .*? ^\+\+\+ ) [ \t\r]*$""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_INLINE = frozenset({"Emphasis", "Strong", "Strikethrough", "Link", "Image"})
_SPACES = {"SoftBreak": " ", "HardBreak": LINE_BREAK}
_BREAK_TAG = re.compile(r"</?br\b", re.IGNORECASE)
_RAW_TAG = re.compile(r"<(/?)(?:script|style)\b", re.IGNORECASE)
_LONE_RETURN = re.compile(r"\r(?!\n)")
#: A French Mac keyboard often types one after `#`, and the line is then no heading.
_HARD_SPACE = re.compile("^(#{1,6})\xa0", re.MULTILINE)
_SURROGATE = re.compile("[\ud800-\udfff]")


def read(source: Source) -> Iterator[Block]:
    text = _as_meant(source.whole())
    front = _FRONT_MATTER.match(text)
    return _Reader(source, text).read(front.end() if front else 0)


def _as_meant(text: str) -> str:
    """At the same length, without what the parser would take amiss."""
    text = _SURROGATE.sub("\ufffd", text)
    if "\r" in text:
        text = _LONE_RETURN.sub("\n", text)
    return _HARD_SPACE.sub(r"\1 ", text) if "#\xa0" in text else text


class _Reader:
    def __init__(self, source: Source, text: str) -> None:
        self._source, self._text = source, text
        self._draft = Draft(source)
        #: For each open element, whether its text is left out.
        self._is_muted = [False]
        self._is_in_script = False
        #: The lines of a block of HTML, with spaces for the marks of a quotation between them.
        self._html: list[str] = []
        self._html_span = 0, 0

    def read(self, first: int) -> Iterator[Block]:
        for event, start, end in _events(self._text, first):
            if isinstance(event, str):
                if event in _SPACES:
                    self._draft.add_space(_SPACES[event])
                continue
            ((kind, value),) = event.items()
            if kind == "Start":
                self._open(value)
            elif kind == "End":
                yield from self._close(value)
            elif kind == "Html":
                self._add_html(start, end)
            elif kind == "InlineHtml":
                self._add_tag(value)
            elif kind in ("Text", "Code") and not (self._is_muted[-1] or self._is_in_script):
                self._add_text(value, start, end, is_code=kind == "Code")

    def _open(self, tag: Any) -> None:
        name = _name(tag)
        if name not in _INLINE:
            self._draft.end()
        if len(self._is_muted) > MAX_DEPTH:
            raise self._source.too_deep()
        is_address = name == "Link" and tag[name]["link_type"] in ("Autolink", "Email")
        self._is_muted.append(self._is_muted[-1] or is_address or name in ("CodeBlock", "Image"))

    def _close(self, tag: Any) -> Iterator[Block]:
        self._is_muted.pop()
        if self._html:
            page = Page(self._source, self._draft)
            yield from page.read("".join(self._html), self._html_span[0])
            self._html = []
        if _name(tag) not in _INLINE:
            self._draft.end()
            self._draft.notes, self._is_in_script = {}, False
            yield from self._draft.take()

    def _add_text(self, text: str, start: int, end: int, *, is_code: bool) -> None:
        written = self._text[start:end]
        if written == text:
            self._draft.add(text, start)
        elif is_code and (inner := written.strip("`")).split() == text.split():
            self._draft.add(inner, start + (len(written) - len(inner)) // 2)
        else:
            self._draft.add(text, start, end)

    def _add_html(self, start: int, end: int) -> None:
        first, last = self._html_span if self._html else (start, start)
        self._html.append(" " * (start - last) + self._text[start:end])
        self._html_span = first, end

    def _add_tag(self, tag: str) -> None:
        if _BREAK_TAG.match(tag):
            self._draft.add_space(LINE_BREAK)
        elif raw := _RAW_TAG.match(tag):
            self._is_in_script = not raw[1]


def _events(text: str, first: int) -> Iterator[tuple[Any, int, int]]:
    """What the parser finds from some place on, with its start and end in code points."""
    body = text[first:]
    found = iter(events_with_range(body, options=_OPTIONS))
    # The parser counts bytes, of which all but the first of a character start with the bits 10.
    further = np.flatnonzero(np.frombuffer(body.encode(), np.uint8) >> 6 == 2)
    while events := list(islice(found, 4096)):
        places = np.array([(span["start"], span["end"]) for _, span in events], np.int64)
        starts, ends = (first + places - np.searchsorted(further, places)).T.tolist()
        yield from zip((event for event, _ in events), starts, ends, strict=True)


def _name(tag: Any) -> str:
    name: str = tag if isinstance(tag, str) else next(iter(tag))
    return name
