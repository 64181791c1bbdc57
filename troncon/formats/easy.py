"""The XML of the EASY campaign: sentences `E` hold forms `F`, some of them in a `Groupe`."""

from collections.abc import Iterable, Iterator
from itertools import count, groupby

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.tokens import join_forms
from troncon.errors import error_at
from troncon.formats import markup
from troncon.formats.building import Malformed, Sentences, read_chunk
from troncon.formats.opening import Opened
from troncon.lexicon.tokenizer import Span

HEADER = (
    f"{markup.DECLARATION}"
    '<DOCUMENT fichier="troncon" id="troncon" xmlns:xlink="http://www.w3.org/1999/xlink">\n'
)
FOOTER = "</DOCUMENT>\n"
IS_NUMBERED = True


def render(sentences: Iterable[Sentence], before: int = 0) -> str:
    numbered = enumerate(sentences, before + 1)
    return "".join(line for number, each in numbered for line in _lines(each, f"E{number}"))


def _lines(sentence: Sentence, name: str) -> Iterator[str]:
    groups, forms = count(1), count(1)
    yield f'<E id="{name}">\n{markup.instruction(sentence)}'
    for chunk, tokens in groupby(markup.valid_tokens(sentence, "easy"), lambda token: token.chunk):
        indent = "    " if chunk else "  "
        if chunk:
            yield f'  <Groupe type="{chunk.label}" id="{name}G{next(groups)}">\n'
        for token in tokens:
            yield f'{indent}<F id="{name}F{next(forms)}">{markup.escape(token.form)}</F>\n'
        if chunk:
            yield "  </Groupe>\n"
    yield "</E>\n"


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
