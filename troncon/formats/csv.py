"""A table for a spreadsheet, with a row for each chunk. It is written, and never read.

The header names the notes of every sentence, so it may be known only at the end. Each batch is thus
rendered with its own columns, and `frame` puts them all under one header.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from troncon.arrays import Ints
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.files.writing import encoded
from troncon.formats import spreadsheet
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
from troncon.formats.escaping import Escaper, Page
from troncon.formats.spreadsheet import cell
from troncon.formats.word_cells import table_cells

_ALWAYS = ("source", "offset", "start", "end", "label", "text", "head", "confidence")
#: Our own columns, in their order. The last ones are there only if some chunk fills them.
_OWN = (*_ALWAYS, "voters", "source_start", "source_end")
#: With words: of the head, then of each word of the chunk.
_OF_WORDS = ("lemma", "words", "lemmas", "pos", "features")
_END = "\0"  # of a row, until it is framed: no cell holds one
_ESCAPER = Escaper({'"': '""', _END: " "})
_IN_ITEM = str.maketrans({'"': '""', **dict.fromkeys("\0\t\n\r ", "_")})
#: The bytes of a text that an item has otherwise.
_AS_IN_ITEM = np.frombuffer(bytes(range(256)).translate(bytes.maketrans(b"\t\n\r ", b"____")), "B")
_OPENS_RISKY = np.isin(np.arange(256), list(f"{spreadsheet.FORMULA_STARTS} \n".encode()))
_CELL = re.compile(rb'((?:"[^"]*+")++|[^;]*+);')
_IN_MEMORY = 1 << 24


def render(sentences: Iterable[Sentence], before: int = 0, *, words: bool = False) -> bytes:
    """The names of a batch's columns on one line, then its rows."""
    batch = Batch.of(sentences)
    offsets, sample, samples = batch.facts
    page = _ESCAPER.page(batch.sentences)
    own = _own_columns(batch, page) | (_word_columns(batch, page) if words else {})
    keys = list(dict.fromkeys(chain.from_iterable(one.notes for one in samples)))
    sources = spelled_once(cell, [one.source for one in samples])[sample]
    notes = ["".join([f";{cell(one.notes.get(key))}" for key in keys]) + _END for one in samples]
    columns = [
        joined([sources, *large_numbers(";", offsets)])[batch.sentence],
        *chain.from_iterable(own.values()),
        strings(notes)[sample][batch.sentence],
    ]
    names = ["source", "offset", *own, *(_name(key, keys, {*_OWN, *own}) for key in keys)]
    return f"{json.dumps(names)}\n".encode() + written(columns)


def _own_columns(batch: Batch, page: Page) -> dict[str, list[Cells]]:
    """For each name, the pieces that make up its cells, each cell after its semicolon."""
    head = np.maximum(batch.head_start, 0), np.maximum(batch.head_end, 0)
    columns = {
        "start": [numbers(";%d", batch.start)],
        "end": [numbers(";%d", batch.end)],
        "label": [strings([f";{cell(label)}" for label in batch.labels])[batch.label]],
        "text": _text_cells(page, batch.sentence, batch.start, batch.end),
        "head": _text_cells(page, batch.sentence, *head),
        "confidence": [repeated(";", len(batch.start)), *decimals("", batch.confidence, ",")],
    }
    if batch.voters and any(batch.voters):
        columns["voters"] = [spelled_once(lambda some: f";{cell(', '.join(some))}", batch.voters)]
    if batch.source_spans is not None:
        for name, places in zip(_OWN[-2:], batch.source_spans.T, strict=True):
            digits = (one.where(places >= 0) for one in large_numbers("", places))
            columns[name] = [repeated(";", len(places)), *digits]
    return columns


def _word_columns(batch: Batch, page: Page) -> dict[str, list[Cells]]:
    """The last four have an item for each word, with spaces between, and so none inside."""
    words, bounds = batch.words.of_chunks, batch.words.bounds
    forms = page.cells(words.sentence, words.start, words.end)
    tables = words.lemmas, words.pos_names, words.feature_sets
    lemmas, tags, features = (table_cells(t, _item) for t in tables)
    items = [
        replace(forms, pool=_AS_IN_ITEM.take(forms.pool)),
        *(lemmas[words.lemma], tags[words.pos], features[words.features]),
    ]
    spaces = repeated(" ", len(words))
    runs = [_quoted(joined([column, spaces]).runs(bounds, less=1)) for column in items]
    heads = [repeated(";", len(bounds) - 1), table_cells(words.lemmas, cell)[batch.words.lemma]]
    return dict(zip(_OF_WORDS, [heads, *runs], strict=True))


def _item(text: str) -> str:
    return text.translate(_IN_ITEM) or "_"


def _text_cells(page: Page, sentence: Ints, start: Ints, end: Ints) -> list[Cells]:
    return _quoted(page.cells(sentence, start, end))


def _quoted(text: Cells) -> list[Cells]:
    is_risky = _OPENS_RISKY[text.pool[text.start]] & (text.size > 0)
    return [either(';"', ";\"'", is_risky), text, repeated('"', len(is_risky))]


def _name(key: str, keys: Sequence[str], ours: set[str]) -> str:
    """The column of a note, apart from ours: a user's table may well have a `label`."""
    name = key
    while name in ours or (name != key and name in keys):
        name = f"column_{name}"
    return name


def frame(bodies: Iterable[bytes]) -> Iterator[bytes]:
    """The whole file. Rows wait on disk until the last batch has named its columns."""
    from tempfile import SpooledTemporaryFile  # slow to import

    met, sizes = dict.fromkeys(_ALWAYS), []
    with SpooledTemporaryFile(_IN_MEMORY) as spool:
        for body in bodies:
            met |= dict.fromkeys(_names_of(body))
            sizes.append(spool.write(body))
        header = [name for name in _OWN if name in met] + [name for name in met if name not in _OWN]
        spool.seek(0)
        yield from _table(header, map(spool.read, sizes))


def plain_frame(bodies: Iterable[bytes]) -> Iterator[bytes]:
    """The same for plain text, whose batches all have the same columns, so that no row waits."""
    rest = iter(bodies)
    first = list(islice(rest, 1))
    yield from _table(_names_of(*first) if first else list(_ALWAYS), chain(first, rest))


def _names_of(body: bytes) -> list[str]:
    names: list[str] = json.loads(body[: body.index(b"\n")])
    return names


def _table(header: list[str], bodies: Iterable[bytes]) -> Iterator[bytes]:
    yield from map(encoded, spreadsheet.table(header, ()))
    for body in bodies:
        yield _under(header, _names_of(body), body.partition(b"\n")[2])


def _under(header: list[str], names: list[str], rows: bytes) -> bytes:
    """Some rows, moved from their own columns to those of the header."""
    end, row_end = _END.encode(), spreadsheet.ROW_END.encode()
    if names == header[: len(names)]:
        return rows.replace(end, b";" * (len(header) - len(names)) + row_end)
    order = [names.index(name) if name in names else -1 for name in header]
    table = (_CELL.findall(row + b";;") for row in rows.split(end)[:-1])  # with one empty cell more
    return b"".join(b";".join([cells[place] for place in order]) + row_end for cells in table)
