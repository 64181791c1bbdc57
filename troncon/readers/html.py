"""HTML: the text that a browser shows.

The parsers at hand either give no places in the file (lxml) or cost more than chunking does
(`html.parser`), so tags are found by a pattern that follows the standard's tokenizer.
"""

import re
from collections import Counter
from collections.abc import Iterator
from html import unescape
from typing import NamedTuple

from troncon.errors import warn
from troncon.readers.blocks import Block, Notes
from troncon.readers.draft import LINE_BREAK, Draft
from troncon.readers.source import MAX_DEPTH, Source

# Whatever opens is matched, to the end of the file if need be, so the search stays linear.
_MARKUP = re.compile(
    r"""< (?: (?P<slash>/?) (?P<name>[a-zA-Z][^\s/>]*+)
              (?P<attributes> (?: [^>=]++ | =\s*+ (?: "[^"]*+" | '[^']*+' )?+ )*+ ) >?
            | !-- (?: -?> | .*? (?: --!?> | \Z ) )
            | [!?/] [^>]*+ >? )""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([^\s/=]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S*+)))?""")
_MAY_HIDE = re.compile(r"hidden|none|note|reference|headerlink", re.IGNORECASE)
_NOT_SHOWN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
#: The classes and roles of the marks that lead to a note and back. They would stick to a word.
_NOTE_MARKS = frozenset(
    """doc-noteref doc-backlink footnote-ref footnote-back footnote-backref footnote-reference
    sdfootnoteanc sdfootnotesym sdendnoteanc sdendnotesym headerlink""".split()  # noqa: SIM905
)
#: What follows the start tag of a link that calls a note: a number, raised or in brackets.
_NOTE_CALL = re.compile(
    r"(?: <sup[^<>]*>\[?\d{1,3}\]?</sup> | \[\d{1,3}\] ) </a> | \d{1,3} </a> (?=</sup>)",
    re.VERBOSE | re.IGNORECASE,
)
#: These are drawn as boxes, which part the words around them.
_BOXES = frozenset({"button", "img", "input"})
_BLOCKS = frozenset(
    """address article aside blockquote body caption center dd details dialog dir div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main
    menu nav ol optgroup option p pre section select summary table tbody td tfoot th thead tr
    ul""".split()  # noqa: SIM905
)
_EMPTY = frozenset("area base br col embed hr img input link meta source track wbr".split())  # noqa: SIM905
#: What these hold is neither markup nor shown.
_END_OF_RAW = {
    name: re.compile(rf"</{name}(?=[\s/>])", re.IGNORECASE)
    for name in ("script", "style", "title", "textarea", "iframe", "noscript", "noembed")
}
_UNSEEN = frozenset({"template", "datalist", "rt", "rp", "svg", "annotation", "video", "audio"})
#: The open elements that a start tag closes, besides a `p`, which any block closes.
_CLOSES = {
    "li": {"li"},
    "option": {"option"},
    "tr": {"td", "th", "tr"},
    **{name: {"dd", "dt"} for name in ("dd", "dt")},
    **{name: {"td", "th"} for name in ("td", "th")},
}


class _Open(NamedTuple):
    """An open element. All but its name is inherited."""

    name: str
    notes: Notes
    is_hidden: bool


def read(source: Source) -> Iterator[Block]:
    draft = Draft(source)
    yield from Page(source, draft).read(source.whole())
    draft.end()
    yield from draft.take()


class Page:
    """Adds the text of a page to a draft. Of inline elements, only hidden ones are tracked."""

    def __init__(self, source: Source, draft: Draft) -> None:
        self._source, self._draft = source, draft
        self._open = [_Open("", {}, False)]
        self._counts = Counter[str]()

    def read(self, html: str, offset: int = 0) -> Iterator[Block]:
        """The blocks that end in some HTML, which stands at an offset in the file."""
        done = 0
        while markup := _MARKUP.search(html, done):
            if markup.start() > done:
                self._add(html[done : markup.start()], offset + done)
            done, (slash, name, attributes) = markup.end(), markup.groups()
            if not markup[0].endswith(">" if name or markup[0][:4] != "<!--" else "->"):
                self._warn_unclosed(markup, html)
            elif slash:
                self._end_tag(name.lower())
            elif name == "a" and "#" in attributes and (call := _NOTE_CALL.match(html, done)):
                done = call.end()
            elif name and (name := name.lower()) not in _END_OF_RAW:
                if name == "ins" and html.endswith("</del>", 0, markup.start()):
                    self._draft.add_space()  # a word and the one that replaces it
                self._start_tag(name, attributes)
            elif name and not attributes.endswith("/"):
                if not (closing := _END_OF_RAW[name].search(html, done)):
                    self._warn_unclosed(markup, html)
                done = closing.start() if closing else len(html)
            if self._draft.blocks:
                yield from self._draft.take()
        self._add(html[done:], offset + done)

    def _add(self, text: str, start: int) -> None:
        if not self._open[-1].is_hidden:
            is_laid_out = self._counts.get("pre")
            self._draft.add_escaped(text.replace("\n", LINE_BREAK) if is_laid_out else text, start)

    def _add_gap(self) -> None:
        pieces = self._draft.pieces
        if pieces and pieces[-1][0][-1:].isalnum() and not self._open[-1].is_hidden:
            self._draft.add_space()

    def _start_tag(self, name: str, attributes: str) -> None:
        if name in _BLOCKS:
            self._draft.end()
            while self._open[-1].name == "p" or self._open[-1].name in _CLOSES.get(name, ()):
                self._pop()
        elif name == "br" and not self._open[-1].is_hidden:
            self._draft.add_space(LINE_BREAK)
        elif name in _BOXES or (name == "a" and self._counts.get("nav")):
            self._add_gap()
        if name in _EMPTY or (attributes[-1:] == "/" and attributes[-2:-1] in " \"'"):
            return
        _, notes, was_hidden = self._open[-1]
        is_hidden = was_hidden or name in _UNSEEN or _is_hidden(name, attributes)
        if name in _BLOCKS and "id" in attributes.lower():
            notes = {"id": own} if (own := _parsed(attributes).get("id")) else notes
        if name in _BLOCKS or (is_hidden and (not was_hidden or self._counts[name])):
            if len(self._open) > MAX_DEPTH:
                raise self._source.too_deep()
            self._open.append(_Open(name, notes, is_hidden))
            self._counts[name] += 1
            self._draft.notes = notes

    def _end_tag(self, name: str) -> None:
        if name in _BLOCKS:
            self._draft.end()
        if self._counts.get(name):
            while self._pop() != name:
                pass

    def _pop(self) -> str:
        name = self._open.pop().name
        self._counts[name] -= 1
        self._draft.notes = self._open[-1].notes
        return name

    def _warn_unclosed(self, markup: re.Match[str], html: str) -> None:
        if self._source.kind == "html":
            line, start = html.count("\n", 0, markup.start()) + 1, markup[0][:20]
            problem = f"{start!r} is never closed, so the rest of the page is not read"
            warn(f"{self._source.name}:{line}: {problem}: close it")


def _is_hidden(name: str, attributes: str) -> bool:
    # A script shows a hidden body once the page has loaded.
    if not _MAY_HIDE.search(attributes) or name in ("html", "body"):
        return False
    values = _parsed(attributes)
    roles = f"{values.get('class', '')} {values.get('role', '')}".split()
    is_mark = not _NOTE_MARKS.isdisjoint(roles) or (name == "sup" and "reference" in roles)
    is_folded = values.get("hidden") == "until-found"
    is_styled_out = bool(_NOT_SHOWN.search(values.get("style", "")))
    return is_mark or is_styled_out or ("hidden" in values and not is_folded)


def _parsed(attributes: str) -> dict[str, str]:
    pairs = _ATTRIBUTE.findall(attributes)
    return {name.lower(): unescape("".join(value)) for name, *value in pairs}
