"""The XML of the PASSAGE campaign: tokens `T` with offsets, words `W` over them, groups `G`."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, count, groupby
from typing import Any

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.tokens import Token, join_forms
from troncon.errors import error_at
from troncon.formats import markup
from troncon.formats.building import Malformed, Sentences, details_of, read_chunk
from troncon.formats.markup import Element
from troncon.formats.opening import Opened
from troncon.lexicon.tokenizer import Span

HEADER = f'{markup.DECLARATION}<Document dtdVersion="1.1">\n'
FOOTER = "</Document>\n"
IS_NUMBERED = True

_MAX_GAP = 80  # a wider gap between tokens stands for markup, not for that many spaces


def render(sentences: Iterable[Sentence], before: int = 0) -> str:
    numbered = enumerate(sentences, before + 1)
    return "".join(line for number, each in numbered for line in _lines(each, f"E{number}"))


def _lines(sentence: Sentence, name: str) -> Iterator[str]:
    tokens = markup.valid_tokens(sentence, "passage")
    if not tokens:
        return
    yield f'<Sentence id="{name}">\n{markup.instruction(sentence)}'
    for number, (form, start, end, _) in enumerate(tokens, 1):
        place = f'start="{sentence.offset + start}" end="{sentence.offset + end}"'
        yield f'  <T id="{name}T{number}" {place}>{markup.escape(form)}</T>\n'
    groups, marks = count(1), []
    for chunk, members in groupby(enumerate(tokens, 1), lambda member: member[1].chunk):
        words = [_word(name, *member) for member in members]
        if chunk is None:
            yield from words
            continue
        group = f"{name}G{next(groups)}"
        yield f'  <G id="{group}" type="{chunk.label}">\n  {"  ".join(words)}  </G>\n'
        if details := details_of(chunk):
            marks.append(f'  <M id="{group}M" objs="{group}">{markup.safe_json(details)}</M>\n')
    yield from marks
    yield "</Sentence>\n"


def _word(name: str, number: int, token: Token) -> str:
    form = f'form="{markup.escape(token.form)}"' + ' head="true"' * token.is_head
    return f'  <W id="{name}F{number}" tokens="{name}T{number}" {form}/>\n'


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
