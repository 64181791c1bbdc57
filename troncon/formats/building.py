"""What readers share: labels, chunks and sentences, each checked."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import Any

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.origin import Origin
from troncon.documents.quick import new_chunk, vote_of
from troncon.errors import TronconError

GROUPS = ("NV", "PV", "GN", "GP", "GA", "GR")
LABEL = r"[^\W\d][\w-]*"

_LABEL = re.compile(LABEL)
_ORDER = attrgetter("start", "end", "label")
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


class Malformed(TronconError):
    """A fault found where the file and the line are not known. The reader adds them."""


def read_label(label: object) -> str:
    """A label as we hold it: the six groups in upper case, any other as it is."""
    if type(label) is str and label in GROUPS:
        return label
    if isinstance(label, str) and label.upper() in GROUPS:
        return label.upper()
    if not isinstance(label, str) or not _LABEL.fullmatch(label):
        raise Malformed(f"{label!r:.40} is not a label: use a letter, then letters, digits, - or _")
    return label


def _finite(number: str) -> float:
    if not math.isfinite(value := float(number)):
        raise ValueError(number)
    return value


_DECODER = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)


def read_json(text: str) -> Any:
    try:
        value = _DECODER.decode(text)
        if _ESCAPED_SURROGATE.search(text):
            json.dumps(value, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise Malformed(f"not JSON at column {error.colno} ({error.msg})") from None
    except UnicodeEncodeError:
        raise Malformed("not text (half of a surrogate pair)") from None
    except (ValueError, RecursionError):
        raise Malformed("not JSON (a number or a nesting is out of bounds)") from None
    return value


def read_chunk(text: str, start: int, end: int, label: object, details: Mapping[str, Any]) -> Chunk:
    """A checked chunk. `details` may give its other fields, from `head_span` on."""
    if not (type(start) is type(end) is int and 0 <= start < end <= len(text)):
        problem = f"a chunk from {start!r:.20} to {end!r:.20} in a text of {len(text)} characters"
        raise Malformed(f"{problem}: give whole numbers, the start before the end, within the text")
    if text[start:end].isspace():
        raise Malformed(f"the chunk from {start} to {end} holds only whitespace: remove it")
    head, rule = details.get("head_span"), details.get("rule")
    confidence, voters = details.get("confidence"), details.get("voters") or ()
    if head is not None and not _is_span_within(head, start, end):
        raise Malformed(f"the head {head!r:.40} is not in its chunk: give [start, end] in the text")
    if confidence is not None and not (type(confidence) in (int, float) and abs(confidence) < 1e9):
        raise Malformed(f"the confidence {confidence!r:.40} is not a number: write it like 0.75")
    if voters and not (isinstance(voters, list | tuple) and all(type(v) is str for v in voters)):
        raise Malformed(f"the voters {voters!r:.40} are not a list of names: correct them")
    if rule is not None and not isinstance(rule, str):
        raise Malformed(f"the rule {rule!r:.40} is not a name: put it in quotes")
    if (place := details.get("source_span")) is not None and not _is_span_within(place, 0, 1 << 62):
        raise Malformed(f"the source_span {place!r:.40} is no place: give [start, end] in the file")
    head_span = None if head is None else (head[0], head[1])
    extras = head_span, rule, confidence, tuple(voters), place and (place[0], place[1])
    return new_chunk(start, end, read_label(label), text[start:end], *extras)


def _is_span_within(span: Any, start: int, end: int) -> bool:
    is_pair = isinstance(span, list | tuple) and len(span) == 2
    return is_pair and type(span[0]) is type(span[1]) is int and start <= span[0] < span[1] <= end


def facts_of(sentence: Sentence) -> dict[str, Any]:
    """The source of a sentence and its notes, which `Sentences.add` takes back."""
    return ({"source": sentence.source} if sentence.source else {}) | dict(sentence.notes)


class Sentences:
    """Makes the sentences of one file. Unless told their offsets, it counts them one to a line."""

    def __init__(self, source: str, only_votes: bool = False) -> None:
        self._source, self._only_votes = source, only_votes
        #: That of the next sentence.
        self.offset = 0

    def add(
        self,
        text: str,
        chunks: Iterable[Chunk],
        facts: Mapping[str, Any] | None = None,
        offset: int | None = None,
        origin: Origin | None = None,
    ) -> Sentence:
        offset = self.offset if offset is None else offset
        self.offset = offset + len(text) + 1
        notes = dict(facts or {})
        source = notes.pop("source") if isinstance(notes.get("source"), str) else self._source
        ordered = tuple(sorted(chunks, key=_ORDER))
        if self._only_votes:
            return vote_of(text, ordered, offset, source, notes)
        return Sentence(text, ordered, offset, source, notes, origin=origin)
