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

from troncon.arrays import Bools, Ints, changes, distinct
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.passages import given_tokens
from troncon.documents.tokens import overlap_refusal, tokens_of
from troncon.formats.cells import Cells, either, joined, large_numbers, repeated, strings, written
from troncon.formats.escaping import Escaper
from troncon.formats.token_words import words_on
from troncon.formats.word_cells import table_cells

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


def render(sentences: Iterable[Sentence], before: int = 0) -> bytes:
    batch = Batch.of(sentences)
    if len(overlapping := batch.overlaps()):
        raise overlap_refusal(batch.sentences[batch.sentence[overlapping[0]]], "vrt")
    opens, closes = (batch.sentence << 32 | offset for offset in (batch.start, batch.end))
    start, end = _cut(*_tokens(batch), np.concatenate([opens, closes]))
    sentence, spans = start >> 32, (start & _OFFSET, end & _OFFSET)
    words = words_on(batch, sentence, *spans)
    tags = [f"\t{_in_column(pos)}\t" for pos in words.pos_names]
    first, after = np.searchsorted(start, opens), np.searchsorted(end, closes, "right")
    is_first, is_last = np.zeros((2, len(start)), bool)
    is_first[first[first < after]] = is_last[after[first < after] - 1] = True
    columns = [
        _chunk_tags(batch)[first < after].placed(is_first),
        _ESCAPER.page(batch.sentences).cells(sentence, *spans),
        strings(tags)[words.pos],
        table_cells(words.lemmas, _in_column)[words.lemma],
        either("\n", "\n</chunk>\n", is_last),
    ]
    lines = joined(columns).runs(np.searchsorted(sentence, np.arange(len(batch) + 1)))
    is_shown = lines.size > 0
    whole = *_openings(batch, is_shown), lines, repeated("</s>\n", len(batch))
    return written([column.where(is_shown) for column in whole])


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


def _chunk_tags(batch: Batch) -> Cells:
    labels = strings([f'<chunk label="{_escaped(label)}" lemma="' for label in batch.labels])
    lemmas = table_cells(batch.words.tokens.lemmas, _escaped)[batch.words.lemma]
    return joined([labels[batch.label], lemmas, repeated('">\n', len(batch.label))])


def _openings(batch: Batch, is_shown: Bools) -> list[Cells]:
    """The tag of each sentence, after the mark of its source if that changes."""
    offsets, sample, samples = batch.facts
    sources = np.array([one.source or "" for one in samples], object)[sample]
    is_new = np.zeros(len(batch), bool)
    is_new[is_shown] = changes(sources[is_shown])
    marks = strings([f"{_MARK}{_escaped(source)}{_MARK}" for source in sources[is_new]])
    notes = strings([f'"{"".join(_attributes(one.notes))}>\n' for one in samples])
    return [marks.placed(is_new), *large_numbers('<s offset="', offsets), notes[sample]]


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


def _escaped(text: str) -> str:
    return text.translate(_IN_ATTRIBUTE)


def _in_column(text: str) -> str:
    return text.translate(_IN_COLUMN) or "_"


def frame(bodies: Iterable[bytes]) -> Iterator[bytes]:
    """The whole file, with a text for each source."""
    current, count = None, 0
    for body in bodies:
        _, *pieces = body.split(_MARK.encode())
        for source, lines in zip(pieces[::2], pieces[1::2], strict=True):
            if source != current:
                yield b"</text>\n" * (count > 0)
                current, count = source, count + 1
                yield b'<text id="t%d"' % count + b' source="%s"' % source * bool(source) + b">\n"
            yield lines
    yield b"</text>\n" * (count > 0)
