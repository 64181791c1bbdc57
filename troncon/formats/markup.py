"""What the readers of XML share: a streaming parser that expands no entity unasked."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html.entities import html5
from itertools import chain
from typing import Any, NoReturn
from xml.parsers import expat

from troncon.errors import error_at
from troncon.formats.building import Malformed, read_json
from troncon.formats.opening import Opened

MAX_DEPTH = 100
#: Of the processing instruction that holds what the DTDs have no place for.
TARGET = "troncon"

#: As EASY's DTD defines them, which is not as HTML does. Of its two `cir`, XML takes the first.
_EASY_ENTITIES = {"nbsp": " ", "aelig": "ae", "Ydiaer": "Y", "zgr": "Z", "thgr": "T", "cir": "o"}
_EASY_ENTITIES |= {"footref": "+", "parsep": "|"}


@dataclass(slots=True)
class Element:
    name: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def find(self, name: str) -> Iterator["Element"]:
        """The elements of that name inside this one, in order."""
        for child in self.children:
            if child.name == name:
                yield child
            if child.children:
                yield from child.find(name)


def elements(opened: Opened, root: str, name: str) -> Iterator[Element]:
    """Each element called `name` of a document, which is never held whole."""
    if not opened.head.strip():
        return
    blocks = iter(opened.blocks)
    head = next(blocks)
    first = head.lstrip()  # XML allows nothing before its declaration, but editors leave lines
    builder = _Builder(root, name, head.count("\n", 0, len(head) - len(first)))
    for block in chain([first], blocks, [None]):
        try:
            builder.parser.Parse(block or "", block is None)
        except expat.ExpatError as error:
            problem = f"broken XML at column {error.offset + 1} ({expat.ErrorString(error.code)})"
            remedy = "close every tag, and write & as &amp; and < as &lt;"
            raise error_at(opened.source, builder.line, f"{problem}: {remedy}") from None
        except Malformed as fault:
            raise error_at(opened.source, builder.line, str(fault)) from None
        yield from builder.finished
        builder.finished.clear()


class _Builder:
    """Builds the wanted elements from the parser's events, and lets the rest go by."""

    def __init__(self, root: str, name: str, lines_skipped: int) -> None:
        self._root: str | None = root
        self._name, self._lines_skipped = name, lines_skipped
        self._entities = _EASY_ENTITIES if root == "DOCUMENT" else {}
        self._open: list[Element] = []
        self.finished: list[Element] = []
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        # With a DTD assumed and never read, an entity such as &eacute; is handed to us by name.
        parser.UseForeignDTD(True)
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.SkippedEntityHandler = self._text, self._entity
        parser.ProcessingInstructionHandler = self._instruction
        parser.EntityDeclHandler = self._declaration

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._lines_skipped

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if self._root not in (None, name):
            problem = f"the document is a <{name}>, not a <{self._root}>"
            raise Malformed(f"{problem}: give EASY or PASSAGE XML, and check --from")
        self._root = None
        if len(self._open) > MAX_DEPTH:
            raise Malformed(f"elements nested over {MAX_DEPTH} deep: close them")
        if self._open or name == self._name:
            self._open.append(Element(name, attributes, self.line))
        elif name in ("F", "T"):
            raise Malformed(f"<{name}> is outside any sentence: put it in an <{self._name}>")

    def _end(self, name: str) -> None:
        if self._open:
            element = self._open.pop()
            (self._open[-1].children if self._open else self.finished).append(element)
            if self._open and self._open[-1].name in ("F", "T"):
                self._open[-1].pieces += element.pieces

    def _text(self, text: str) -> None:
        if self._open:
            self._open[-1].pieces.append(text)

    def _entity(self, name: str, is_parameter: bool) -> None:
        character = self._entities.get(name) or html5.get(f"{name};") or _EASY_ENTITIES.get(name)
        if character is None:
            raise Malformed(f"unknown entity &{name};: write the character itself")
        self._text(character)

    def _instruction(self, target: str, data: str) -> None:
        if target == TARGET and self._open:
            self._open[0].facts = read_object(data)

    def _declaration(self, name: str, *_: object) -> NoReturn:
        problem = f"the file declares the entity {name!r}, and entities are not expanded"
        raise Malformed(f"{problem}: remove the declaration, and write the text itself")


def read_object(text: str) -> dict[str, Any]:
    try:
        value = read_json(text)
    except Malformed as fault:
        raise Malformed(f"{fault}: correct this note or remove it") from None
    if not isinstance(value, dict):
        raise Malformed("this note is not a JSON object: correct it or remove it")
    return value
