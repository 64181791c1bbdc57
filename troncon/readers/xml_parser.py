"""Streaming XML that may be hostile: no entity is fetched, and none may swell."""

import re
from collections.abc import Iterable, Iterator
from html.entities import html5
from xml.parsers import expat

from troncon.errors import TronconError, warn
from troncon.readers.source import Source

#: In characters: what one entity of the file's own DTD may stand for.
MAX_ENTITY = 100_000
#: In bytes: a tag with its attributes, or a comment. The parser holds each whole.
MAX_MARKUP = 1 << 24

_REFERENCE = re.compile(r"&([^\s&;#]+);")


class XmlParser:
    """Calls `start`, `end` and `text`, which a reader overrides."""

    #: Whether a name is its namespace, a space and its local part, or else as written.
    has_namespaces = False

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.source = source
        self._entities: dict[str, str] = {}
        self._has_warned = False
        self.expat = parser = expat.ParserCreate(encoding, " " if self.has_namespaces else None)
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self.text
        # As if there were a DTD, which is never read: `&eacute;` is then no error.
        parser.UseForeignDTD(True)
        parser.SkippedEntityHandler = self._undeclared
        parser.EntityDeclHandler = self._declared
        parser.EndDoctypeDeclHandler = self._check_entities
        parser.ExternalEntityRefHandler = self._external
        parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)

    def start(self, name: str, attributes: dict[str, str]) -> None: ...
    def end(self, name: str) -> None: ...
    def text(self, text: str) -> None: ...

    def parse(self, blocks: Iterable[bytes]) -> Iterator[None]:
        """Pauses after each block, so that the reader can hand over what it has found."""
        size = 0
        try:
            for block in blocks:
                self.expat.Parse(block, False)
                if (size := size + len(block)) - self.expat.CurrentByteIndex > MAX_MARKUP:
                    raise self.error(f"a tag or a comment of over {MAX_MARKUP:,} bytes: remove it")
                yield
            self.expat.Parse(b"", True)
        except expat.ExpatError as error:
            raise self.malformed(expat.ErrorString(error.code)) from None
        yield

    def malformed(self, problem: str) -> TronconError:
        remedy = "correct it, or read it loosely with --input-format html"
        return self.error(
            f"bad XML at column {self.expat.ErrorColumnNumber + 1} ({problem}): {remedy}"
        )

    def error(self, message: str) -> TronconError:
        return self.source.error(message, self.expat.CurrentLineNumber)

    def _declared(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is not None and not is_parameter:
            self._entities.setdefault(name, value)
        elif value is not None and len(value) > MAX_ENTITY:
            raise self._swollen(name)

    def _check_entities(self) -> None:
        """Sizes only grow from one round to the next, and a few rounds settle any honest DTD."""
        sizes = dict.fromkeys(self._entities, 0)
        inner = {name: _REFERENCE.findall(value) for name, value in self._entities.items()}
        for _ in range(20):
            before = dict(sizes)
            for name, value in self._entities.items():
                sizes[name] = len(value) + sum(before.get(other, 0) for other in inner[name])
                if sizes[name] > MAX_ENTITY:
                    raise self._swollen(name)
            if sizes == before:
                return
        raise self.error("entities nest over 20 deep: write their text in their place")

    def _swollen(self, name: str) -> TronconError:
        problem = f"the entity &{name}; stands for over {MAX_ENTITY:,} characters"
        return self.error(f"{problem}: write its text in its place")

    def _external(self, context: str | None, _: object, address: str | None, __: object) -> int:
        if context is not None:  # else it is a DTD or a part of one, which holds no text
            problem = f"an entity stands for {address!r:.60}, and other files are never opened"
            raise self.error(f"{problem}: write its text in its place")
        # Only after a DTD, be it empty, is an entity that nobody defined no error.
        return self.expat.ExternalEntityParserCreate(None).Parse(b"", True)

    def _undeclared(self, name: str, is_parameter: bool) -> None:
        if is_parameter:
            return
        self.text(html5.get(f"{name};", " "))
        if f"{name};" not in html5 and not self._has_warned:
            self._has_warned = True
            problem = f"left out &{name}; and any other entity that the file does not define"
            warn(str(self.error(f"{problem}: write their text in their place")))
