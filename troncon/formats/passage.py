"""The XML of the PASSAGE campaign: tokens `T` with offsets, words `W` over them, groups `G`."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.tokens import join_forms
from troncon.errors import error_at
from troncon.formats import markup
from troncon.formats.building import Malformed, Sentences, read_chunk
from troncon.formats.cells import (
    Cells,
    decimals,
    either,
    joined,
    large_numbers,
    numbers,
    repeated,
    spelled_once,
    strings,
    written,
)
from troncon.formats.markup import Element
from troncon.formats.markup_writing import DECLARATION, Rows, safe_json
from troncon.formats.opening import Opened
from troncon.lexicon.tokenizer import Span

HEADER = f'{DECLARATION}<Document dtdVersion="1.1">\n'
FOOTER = "</Document>\n"
IS_NUMBERED = True

_MAX_GAP = 80  # a wider gap between tokens stands for markup, not for that many spaces


def render(sentences: Iterable[Sentence], before: int = 0) -> bytes:
    batch = Batch.of(sentences)
    rows = Rows.of(batch, before, "passage")
    group_names = joined([rows.names[rows.groups.sentence], numbers("G%d", rows.groups.number)])
    columns = [
        *(repeated('<Sentence id="', len(batch)), rows.names, repeated('">\n', len(batch))),
        rows.instructions,
        _tokens(batch, rows),
        _words(batch, rows, group_names),
        _details(batch, rows, group_names),
        repeated("</Sentence>\n", len(batch)),
    ]
    return written([column.where(np.diff(rows.forms.bounds) > 0) for column in columns])


def _tokens(batch: Batch, rows: Rows) -> Cells:
    """A cell for each sentence, as the next two functions give."""
    forms = rows.forms
    shift = (batch.facts.offsets - forms.text_bounds[:-1])[forms.sentence]
    columns = [
        joined([repeated('  <T id="', len(batch)), rows.names])[forms.sentence],
        numbers("T%d", forms.numbers),
        *large_numbers('" start="', forms.start + shift),
        *large_numbers('" end="', forms.end + shift, '">'),
        rows.escaped,
        repeated("</T>\n", len(forms.start)),
    ]
    return joined(columns).runs(forms.bounds)


def _words(batch: Batch, rows: Rows, group_names: Cells) -> Cells:
    forms, tagging, chunks = rows.forms, rows.tagging, rows.groups.chunk
    types = strings([f'" type="{label}">\n' for label in batch.labels])[batch.label[chunks]]
    is_head = tagging.on_head(batch, forms, np.arange(len(forms.start)))
    endings = [f'"{head}/>\n{end}' for head in ("", ' head="true"') for end in ("", "  </G>\n")]
    names = rows.names[forms.sentence]
    columns = [
        joined([repeated('  <G id="', len(chunks)), group_names, types]).placed(tagging.opens),
        either('  <W id="', '    <W id="', tagging.is_inside),
        *(names, numbers('F%d" tokens="', forms.numbers)),
        *(names, numbers('T%d" form="', forms.numbers)),
        rows.escaped,
        strings(endings)[2 * is_head + rows.closes],
    ]
    return joined(columns).runs(forms.bounds)


def _details(batch: Batch, rows: Rows, group_names: Cells) -> Cells:
    """A mark for each group that has a rule, a confidence or voters."""
    chunks = rows.groups.chunk
    rules = strings(["" if rule is None else _key("rule", rule) for rule in batch.rules])
    keys = [rules[batch.rule], *decimals('"confidence": ', batch.confidence)]
    keys.append(either(", ", "", np.isnan(batch.confidence)))
    if batch.voters and any(batch.voters):
        keys.append(spelled_once(lambda some: _key("voters", some) if some else "", batch.voters))
    details = joined(keys).runs(np.arange(len(batch.start) + 1), less=len(", "))[chunks]
    columns = [
        *(repeated('  <M id="', len(chunks)), group_names),
        *(repeated('M" objs="', len(chunks)), group_names),
        *(repeated('">{', len(chunks)), details, repeated("}</M>\n", len(chunks))),
    ]
    return joined([column.where(details.size > 0) for column in columns]).runs(rows.groups.bounds)


def _key(name: str, value: object) -> str:
    return f"{safe_json({name: value})[1:-1]}, "


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences = Sentences(opened.source)
    for element in markup.elements(opened, "Document", "Sentence"):
        tokens = [token for token in element.find("T") if token.text.strip()]
        text, spans, offset = _text(tokens)
        places: dict[str | None, Span | None] = {_id(token): None for token in element.find("T")}
        places.update(zip(map(_id, tokens), spans, strict=True))
        marks = _marks(element)
        chunks: list[Chunk] = []
        for group in element.find("G"):
            try:
                chunks += _chunks(group, text, places, marks.get(_id(group), {}))
            except Malformed as fault:
                raise error_at(opened.source, group.line, str(fault)) from None
        if text:
            yield sentences.add(text, chunks, element.facts, offset)


def _id(element: Element) -> str | None:
    return element.attributes.get("id")


def _text(tokens: list[Element]) -> tuple[str, list[Span], int | None]:
    """The text, each token's span and the offset: as stated if that makes sense, else guessed."""
    forms = [token.text.strip() for token in tokens]
    try:
        starts = [int(token.attributes["start"]) for token in tokens]
        ends = [int(token.attributes["end"]) for token in tokens]
    except (KeyError, ValueError):
        return *join_forms(forms), None
    gaps = [start - end for start, end in zip(starts, starts[:1] + ends, strict=False)]
    # Some tools number tokens instead of characters.
    is_too_short = (b - a < len(form) - 1 for a, b, form in zip(starts, ends, forms, strict=True))
    if not tokens or min(starts[0], *gaps) < 0 or (max(gaps) == 0 and any(is_too_short)):
        return *join_forms(forms), None
    pieces = [" " * (g if g <= _MAX_GAP else 1) + form for g, form in zip(gaps, forms, strict=True)]
    placed = zip(accumulate(map(len, pieces)), forms, strict=True)
    return "".join(pieces), [(end - len(form), end) for end, form in placed], starts[0]


def _marks(sentence: Element) -> dict[str | None, dict[str, Any]]:
    """The details that we wrote for each group. Marks are free text, so others are passed over."""
    marks = {}
    for mark in sentence.find("M"):
        try:
            marks[mark.attributes.get("objs")] = markup.read_object(mark.text)
        except Malformed:
            continue
    return marks


def _chunks(
    group: Element, text: str, places: dict[str | None, Span | None], details: dict[str, Any]
) -> list[Chunk]:
    """The chunk of a group, unless it has no text."""
    words = list(group.find("W"))
    span = _span(words, places)
    head = _span([word for word in words if word.attributes.get("head") == "true"], places)
    label = group.attributes.get("type", "").strip()
    return [read_chunk(text, *span, label, details | {"head_span": head})] if span else []


def _span(words: list[Element], places: dict[str | None, Span | None]) -> Span | None:
    names = [name for word in words for name in word.attributes.get("tokens", "").split() or [""]]
    for name in names:
        if name not in places:
            problem = f"a word of this group points to the token {name[:40]!r}"
            raise Malformed(f"{problem}: give the id of a <T> of its sentence")
    spans = [span for name in names if (span := places[name])]
    return (min(spans)[0], max(spans)[1]) if spans else None
