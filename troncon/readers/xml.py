"""XML, and TEI above all: the text, with each note after the block that holds it.

An element that we do not know cuts nothing if it stands in a paragraph or beside text, as a name
or a date does. Otherwise it is a block, as the fields of a record are.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from troncon.readers.blocks import Block, Notes
from troncon.readers.draft import LINE_BREAK, Draft
from troncon.readers.hyphens import HYPHENS, first_word, is_word, keeps_hyphen, last_word
from troncon.readers.source import MAX_DEPTH, Source
from troncon.readers.xml_parser import XmlParser

_ROLES = {
    name: role
    for role, names in {
        "paragraph": "p para simpara head ab s u speaker byline dateline trailer li h1 h2 h3 h4",
        "block": "div lg sp list item listitem table row cell entry tr td th section figure",
        "inline": "hi emph emphasis foreign c pc choice corr reg expan supplied unclear add ins"
        " subst app lem b i em strong span sub sup bold italic",
        "verse": "l",
        "word": "w",
        "note": "note footnote fn",
        "break": "lb pb cb",
        "line": "br",
        "gap": "gap space pause",
        "skipped": "teiHeader fw del rdg figDesc facsimile standOff indexterm script style",
    }.items()
    for name in names.split()
}
#: What stands around the work itself, such as a preface or an index.
_PARTS = {"front": "front", "back": "back"}
#: In a `choice`, the forms that the editor has given a better one for.
_AS_FOUND = frozenset({"sic", "orig", "abbr"})
#: Words of their own in a sentence, though editors often put no space between their tags.
_NAME_PARTS = frozenset({"forename", "surname", "roleName", "nameLink", "genName"})


@dataclass(slots=True)
class _Open:
    name: str
    role: str
    notes: Notes
    #: Whether it is a paragraph, is inside one, or has text of its own.
    is_prose: bool


def read(source: Source) -> Iterator[Block]:
    return _Reader(source).read()


def _calls_note(name: str, attributes: dict[str, str]) -> bool:
    """As TEI and JATS mark a note's number, which would stick to a word."""
    kind = attributes.get("type") or attributes.get("ref-type")
    return (name, kind) in (("ref", "noteAnchor"), ("xref", "fn"))


class _Reader(XmlParser):
    def __init__(self, source: Source) -> None:
        super().__init__(source, "utf-8")
        self._open = [_Open("", "block", {}, False)]
        #: That of the main text, and one for each open note.
        self._drafts = [Draft(source)]
        self._held_notes: list[Block] = []
        self._places = _Places()
        #: The `break` of a line or page break that waits for the next text; None if there is none.
        self._break: str | None = None
        #: Whether a field has just ended, and with it its block, unless loose text follows.
        self._is_after_field = False
        self._is_cdata = False
        self.expat.StartCdataSectionHandler = self.expat.EndCdataSectionHandler = self._toggle_cdata

    def read(self) -> Iterator[Block]:
        for _ in self.parse(self._encoded()):
            self._places.at(self.expat.CurrentByteIndex)
            yield from self._drafts[0].take()

    def _encoded(self) -> Iterator[bytes]:
        blocks = filter(None, self.source.blocks())
        first = next(blocks, "")
        # Space before the declaration is an error to the parser, and to nobody else.
        start = first.lstrip("\ufeff \t\r\n") if first.strip() else ""
        self._places.characters = len(first) - len(start)
        for block in chain([start or "<empty/>" * (not first.strip())], blocks):
            yield self._places.fed(block.encode("utf-8", "replace"))

    def start(self, name: str, attributes: dict[str, str]) -> None:
        name, parent = name.rpartition(":")[2], self._open[-1]
        role = _ROLES.get(name) or ("inline" if parent.is_prose else "field")
        is_outdone = parent.name == "choice" and name in _AS_FOUND
        if parent.role == "skipped" or is_outdone or (attributes and _calls_note(name, attributes)):
            role = "skipped"
        elif name in _NAME_PARTS and parent.is_prose and self._last_text()[-1:].isalpha():
            role = "word"
        if len(self._open) > MAX_DEPTH:
            raise self.source.too_deep(self.expat.CurrentLineNumber)
        notes = parent.notes
        if role in ("paragraph", "block", "field", "note"):
            if own := attributes.get("xml:id") or attributes.get("id"):
                notes = {**notes, "id": own}
            if part := "notes" if role == "note" else _PARTS.get(name):
                notes = {**notes, "part": part}
            if role == "note":
                self._drafts.append(Draft(self.source))
            self._end_block()
        elif role == "break":
            self._break = attributes.get("break", "")
        elif role in ("line", "gap"):
            self._drafts[-1].add_space(LINE_BREAK if role == "line" else " ")
        elif role == "word" and not self._last_text().endswith(("'", "’", "(", "-", " ")):
            self._break = "yes"
        is_prose = role in ("paragraph", "verse", "inline", "word")
        self._open.append(_Open(name, role, notes, is_prose))

    def end(self, name: str) -> None:
        role = self._open.pop().role
        if role in ("paragraph", "block", "note") or len(self._open) == 1:
            self._end_block()
        if role == "note" and len(self._drafts) > 1:
            self._held_notes += self._drafts.pop().take()
            if len(self._drafts) == 1 and not self._drafts[0].pieces:
                self._end_block()
        elif role == "field":
            self._is_after_field = True
        elif role == "verse":
            self._drafts[-1].add_space(LINE_BREAK)

    def text(self, text: str) -> None:
        parent, draft = self._open[-1], self._drafts[-1]
        if parent.role == "skipped":
            return
        if text.isspace():
            is_layout = parent.name in ("choice", "subst", "app")
            if not draft.pieces or is_layout:
                return
        else:
            if not draft.pieces:
                draft.notes = parent.notes
            parent.is_prose, self._is_after_field = True, False
        start = self._places.at(self.expat.CurrentByteIndex)
        end = start + len(text) if self._is_cdata else self._places.end_of(text)
        if self._break is not None:
            if text.isspace():
                self._break = self._break or "yes"
                return
            if self._mend(text) and end - start == len(text):
                text, start = text.lstrip(), end - len(text.lstrip())
        draft.add(text, start, None if end - start == len(text) else end)

    def _mend(self, following: str) -> bool:
        """Settle a break: a space, or nothing if it falls inside a word. True in that case."""
        draft, stated, self._break = self._drafts[-1], self._break, None
        raw = self._last_text()
        before, right = raw.rstrip(), first_word(following.lstrip())
        if before.endswith(tuple(HYPHENS)) and (left := last_word(before[:-1])) and right:
            draft.drop(len(raw) - len(before) + (not keeps_hyphen(left, right)))
            return True
        is_tight = not stated and raw == before and not following[0].isspace()
        is_inside = is_tight and last_word(raw) and right and is_word(last_word(raw) + right)
        if stated == "no" or is_inside or (is_tight and raw.endswith(("'", "’"))):
            draft.drop(len(raw) - len(before))
            return True
        if following[0] not in ",.)":
            draft.add_space()
        return False

    def _last_text(self) -> str:
        return "".join(piece[0] for piece in self._drafts[-1].pieces[-6:])[-200:]

    def _end_block(self) -> None:
        self._drafts[-1].end()
        self._break, self._is_after_field = None, False
        if self._held_notes and len(self._drafts) == 1:
            self._drafts[0].blocks += self._held_notes
            self._held_notes = []

    def _toggle_cdata(self) -> None:
        self._is_cdata = not self._is_cdata


class _Places:
    """Turns the parser's places, which count bytes and never go back, into code points."""

    def __init__(self) -> None:
        #: The bytes from `_base` on, and the last place that was asked for, in both units.
        self._data, self._base = b"", 0
        self._byte, self.characters = 0, 0

    def fed(self, block: bytes) -> bytes:
        self._data, self._base = self._data[self._byte - self._base :] + block, self._byte
        return block

    def at(self, byte: int) -> int:
        if byte > self._byte:
            self.characters += len(self._data[self._byte - self._base : byte - self._base].decode())
            self._byte = byte
        return self.characters

    def end_of(self, text: str) -> int:
        """Where the text at the last place ends: later or sooner, if it is written as an entity."""
        at = self._byte - self._base
        if not self._data.startswith(b"&", at):
            return self.characters + len(text)
        return self.characters + len(self._data[at : self._data.find(b";", at) + 1].decode())
