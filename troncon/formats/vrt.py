"""The vertical format of CWB, TXM and Sketch Engine. It is written, and never read.

Each token has a line: word, part of speech, lemma. Texts, sentences and chunks are XML tags on
lines of their own. A text may run over many batches, so a batch only marks where its sentences
change source, and `frame` opens and closes the texts.
"""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from troncon.arrays import Ints, distinct
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.passages import given_tokens
from troncon.documents.tokens import overlap_refusal, tokens_of
from troncon.files.writing import encoded
from troncon.formats.columns import interleaved, picked, texts
from troncon.formats.escaping import Escaper
from troncon.formats.token_words import words_on

#: A place in a batch is one number: its sentence, then 32 bits for its offset there.
_OFFSET = (1 << 32) - 1
_MARK = "\0"  # around a source: no line holds one
#: What would end a line or a column, and what XML cannot hold at all.
_UNFIT = {
    **dict.fromkeys(map(chr, range(32)), "\ufffd"),
    **dict.fromkeys("\t\n\v\f\r\x1c\x1d\x1e\x1f\x85\u2028\u2029", " "),
    **dict.fromkeys("\ufffe\uffff", "\ufffd"),
}
_ESCAPES = {**_UNFIT, "&": "&amp;", "<": "&lt;", ">": "&gt;"}
_ESCAPER = Escaper(_ESCAPES)
_IN_COLUMN, _IN_ATTRIBUTE = str.maketrans(_ESCAPES), str.maketrans(_ESCAPES | {'"': "&quot;"})
_NOT_IN_NAME = re.compile(r"[^a-z0-9_]+")


def render(sentences: Iterable[Sentence], before: int = 0) -> str:
    batch = Batch.of(sentences)
    if len(overlapping := batch.overlaps()):
        raise overlap_refusal(batch.sentences[batch.sentence[overlapping[0]]], "vrt")
    opens, closes = (batch.sentence << 32 | offset for offset in (batch.start, batch.end))
    start, end = _cut(*_tokens(batch), np.concatenate([opens, closes]))
    sentence, spans = start >> 32, (start & _OFFSET, end & _OFFSET)
    words = words_on(batch, sentence, *spans)
    forms = texts(_ESCAPER.page(batch.sentences), sentence, *spans)
    lemmas = [_escaped(lemma, _IN_COLUMN) or "_" for lemma in words.lemmas]
    openings, closings = [""] * len(start), [""] * len(start)
    places = np.searchsorted(start, opens).tolist(), np.searchsorted(end, closes, "right").tolist()
    for first, after, tag in zip(*places, _chunk_tags(batch), strict=True):
        if first < after:
            openings[first], closings[after - 1] = tag, "</chunk>\n"
    columns = [
        openings,
        forms,
        picked([f"\t{_escaped(pos, _IN_COLUMN) or '_'}\t" for pos in words.pos_names], words.pos),
        picked([f"{lemma}\n" for lemma in lemmas], words.lemma),
        closings,
    ]
    bounds = np.searchsorted(sentence, np.arange(len(batch) + 1)) * len(columns)
    return "".join(_sentences(batch.sentences, interleaved(columns), bounds.tolist()))


def _tokens(batch: Batch) -> tuple[Ints, Ints]:
    """Where each starts and ends: the user's own, in a sentence that has some."""
    words, given = batch.words.tokens, given_tokens(batch.sentences)
    is_kept = ~np.isin(words.sentence, list(given))
    spans = [(words.sentence << 32 | np.array([words.start, words.end]))[:, is_kept]]
    for number in given:
        tokens = tokens_of(replace(batch.sentences[number], chunks=()), "vrt")
        spans.append(
            number << 32 | np.array([token[1:3] for token in tokens], np.int64).reshape(-1, 2).T
        )
    start, end = np.sort(np.concatenate(spans, axis=1), kind="stable")
    return start, end


def _cut(start: Ints, end: Ints, cuts: Ints) -> tuple[Ints, Ints]:
    """Another parser's chunk may start or end inside a token."""
    inside = distinct(cuts[np.searchsorted(start, cuts) > np.searchsorted(end, cuts, "right")])
    starts, ends = (np.sort(np.concatenate([one, inside]), kind="stable") for one in (start, end))
    return starts, ends


def _chunk_tags(batch: Batch) -> Iterator[str]:
    lemmas = [f'" lemma="{_escaped(lemma)}">\n' for lemma in batch.words.tokens.lemmas]
    labels = [f'<chunk label="{_escaped(label)}' for label in batch.labels]
    return map(str.__add__, picked(labels, batch.label), picked(lemmas, batch.words.lemma))


def _sentences(sentences: Iterable[Sentence], cells: list[str], bounds: list[int]) -> Iterator[str]:
    source: object = _MARK
    for sentence, first, last in zip(sentences, bounds, bounds[1:], strict=False):
        if first < last:
            if sentence.source != source:
                source = sentence.source
                yield f"{_MARK}{_escaped(source or '')}{_MARK}"
            notes = "".join(_attributes(sentence.notes)) if sentence.notes else ""
            yield f'<s offset="{sentence.offset}"{notes}>\n{"".join(cells[first:last])}</s>\n'


def _attributes(notes: Mapping[str, Any]) -> Iterator[str]:
    """CWB takes only plain names, in lower case."""
    taken = {"offset"}
    for key, value in notes.items():
        letters = unicodedata.normalize("NFKD", key.lower()).encode("ascii", "ignore").decode()
        name = _NOT_IN_NAME.sub("_", letters).strip("_")
        while name in taken or not name[:1].isalpha():
            name = f"note_{name}"
        taken.add(name)
        shown = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
        yield f' {name}="{_escaped(shown)}"'


def _escaped(text: str, table: dict[int, str] = _IN_ATTRIBUTE) -> str:
    return text if text.isalpha() else text.translate(table)


def frame(bodies: Iterable[str | bytes]) -> Iterator[str]:
    """The whole file, with a text for each source."""
    current, count = None, 0
    for body in map(encoded, bodies):
        _, *pieces = body.decode("utf-8", "surrogateescape").split(_MARK)
        for source, lines in zip(pieces[::2], pieces[1::2], strict=True):
            if source != current:
                yield "</text>\n" * (count > 0)
                current, count = source, count + 1
                yield f'<text id="t{count}"' + f' source="{source}"' * bool(source) + ">\n"
            yield lines
    yield "</text>\n" * (count > 0)
