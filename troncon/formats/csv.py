"""A table for a spreadsheet, with a row for each chunk. It is written, and never read.

The header names the notes of every sentence, so it may be known only at the end. Each batch is thus
rendered with its own columns, and `frame` puts them all under one header.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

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
from troncon.formats.columns import picked, texts
from troncon.formats.escaping import Escaper, Page
from troncon.formats.spreadsheet import cell

_ALWAYS = ("source", "offset", "start", "end", "label", "text", "head", "confidence")
#: Our own columns, in their order. The last ones are there only if some chunk fills them.
_OWN = (*_ALWAYS, "voters", "source_start", "source_end")
#: With words: of the head, then of each word of the chunk.
_OF_WORDS = ("lemma", "words", "lemmas", "pos", "features")
_END = "\0"  # of a row, until it is framed: no cell holds one
_ESCAPER = Escaper({'"': '""', _END: " "})
_ITEM_ESCAPES = {'"': '""', **dict.fromkeys("\0\t\n\r ", "_")}
_ITEM_ESCAPER, _IN_ITEM = Escaper(_ITEM_ESCAPES), str.maketrans(_ITEM_ESCAPES)
_RISKY = frozenset(spreadsheet.FORMULA_STARTS)
_OPENS_RISKY = np.isin(np.arange(256), list(f"{spreadsheet.FORMULA_STARTS} \n".encode()))
_CELL = re.compile(rb'((?:"[^"]*+")++|[^;]*+);')
_IN_MEMORY = 1 << 24


def render(sentences: Iterable[Sentence], before: int = 0, *, words: bool = False) -> bytes:
    """The names of a batch's columns on one line, then its rows."""
    batch = Batch.of(sentences)
    offsets, sample, samples = batch.facts
    own = _own_columns(batch) | (_word_columns(batch) if words else {})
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


def _own_columns(batch: Batch) -> dict[str, list[Cells]]:
    """For each name, the pieces that make up its cells, each cell after its semicolon."""
    page = _ESCAPER.page(batch.sentences)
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


def _word_columns(batch: Batch) -> dict[str, list[Cells]]:
    """The last four have an item for each word, with spaces between, and so none inside."""
    words, bounds = batch.words.of_chunks, batch.words.bounds
    page = _ITEM_ESCAPER.page(batch.sentences)
    lemmas, tags, features = (
        [item if item.isalpha() else item.translate(_IN_ITEM) or "_" for item in table]
        for table in (words.lemmas, words.pos_names, words.feature_sets)
    )
    items = [
        texts(page, words.sentence, words.start, words.end),
        *(picked(lemmas, words.lemma), picked(tags, words.pos), picked(features, words.features)),
    ]
    heads = picked([f";{cell(lemma)}" for lemma in words.lemmas], batch.words.lemma)
    cells = [heads, *(_joined(column, bounds) for column in items)]
    return {name: [strings(column)] for name, column in zip(_OF_WORDS, cells, strict=True)}


def _joined(items: list[str], bounds: Ints) -> list[str]:
    """A cell for each run of some escaped items."""
    runs = [" ".join(items[a:b]) for a, b in pairwise(bounds.tolist())]
    return [f';"\'{run}"' if run[:1] in _RISKY else f';"{run}"' for run in runs]


def _text_cells(page: Page, sentence: Ints, start: Ints, end: Ints) -> list[Cells]:
    text = page.cells(sentence, start, end)
    is_risky = _OPENS_RISKY[text.pool[text.start]] & (start < end)
    return [either(';"', ";\"'", is_risky), text, repeated('"', len(start))]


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
