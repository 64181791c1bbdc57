"""The XML of the EASY campaign: sentences `E` hold forms `F`, some of them in a `Groupe`."""

from collections.abc import Iterable, Iterator

from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.tokens import join_forms
from troncon.errors import error_at
from troncon.formats import markup
from troncon.formats.building import Malformed, Sentences, read_chunk
from troncon.formats.cells import Cells, either, joined, numbers, repeated, strings, written
from troncon.formats.markup_writing import DECLARATION, Rows
from troncon.formats.opening import Opened
from troncon.lexicon.tokenizer import Span

HEADER = (
    f"{DECLARATION}"
    '<DOCUMENT fichier="troncon" id="troncon" xmlns:xlink="http://www.w3.org/1999/xlink">\n'
)
FOOTER = "</DOCUMENT>\n"
IS_NUMBERED = True


def render(sentences: Iterable[Sentence], before: int = 0) -> bytes:
    batch = Batch.of(sentences)
    rows = Rows.of(batch, before, "easy")
    opening = repeated('<E id="', len(batch)), rows.names, repeated('">\n', len(batch))
    return written(
        [*opening, rows.instructions, _forms(batch, rows), repeated("</E>\n", len(batch))]
    )


def _forms(batch: Batch, rows: Rows) -> Cells:
    """A cell for each sentence, with its forms in their groups."""
    forms, groups = rows.forms, rows.groups
    types = strings([f'  <Groupe type="{label}" id="' for label in batch.labels])
    opening = [
        types[batch.label[groups.chunk]],
        rows.names[groups.sentence],
        numbers('G%d">\n', groups.number),
    ]
    columns = [
        joined(opening).placed(rows.tagging.opens),
        either('  <F id="', '    <F id="', rows.tagging.is_inside),
        rows.names[forms.sentence],
        numbers('F%d">', forms.numbers),
        rows.escaped,
        either("</F>\n", "</F>\n  </Groupe>\n", rows.closes),
    ]
    return joined(columns).runs(forms.bounds)


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences = Sentences(opened.source)
    for element in markup.elements(opened, "DOCUMENT", "E"):
        _refuse_loose_text(element, opened.source)
        forms = list(element.find("F"))
        text, spans = join_forms(form.text for form in forms)
        places = dict(zip(map(id, forms), spans, strict=True))
        chunks = [_chunk(group, text, places, opened.source) for group in element.find("Groupe")]
        if text:
            yield sentences.add(text, filter(None, chunks), element.facts)


def _refuse_loose_text(sentence: markup.Element, source: str) -> None:
    for element in (sentence, *sentence.find("constituants"), *sentence.find("Groupe")):
        if loose := element.text.strip():
            problem = f"the text {loose[:40]!r} is in no form"
            raise error_at(source, element.line, f"{problem}: put each word in an <F>")


def _chunk(group: markup.Element, text: str, places: dict[int, Span], source: str) -> Chunk | None:
    """The chunk of a group, unless it has no text or the DTD's type for no chunk."""
    spans = [places[id(form)] for form in group.find("F") if form.text.strip()]
    label = group.attributes.get("type", "").strip()
    if not spans or label.upper() == "EMPTY":
        return None
    try:
        return read_chunk(text, spans[0][0], spans[-1][1], label, {})
    except Malformed as fault:
        raise error_at(source, group.line, f"the type of this group: {fault}") from None
