"""A table for a spreadsheet, with a row for each chunk. It is written, and never read.

The header names the notes of every sentence, so it is known only at the end. Each batch is thus
rendered with its own columns, and `frame` puts them all under one header.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from tempfile import SpooledTemporaryFile

import numpy as np

from troncon.arrays import Ints, code_points
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.files.writing import encoded
from troncon.formats import spreadsheet
from troncon.formats.columns import decimals, interleaved, numbers, picked, texts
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
_CELL = re.compile(rb'((?:"[^"]*+")++|[^;]*+);')
_IN_MEMORY = 1 << 24


def render(sentences: Iterable[Sentence], before: int = 0, *, words: bool = False) -> str:
    """The names of a batch's columns on one line, then its rows."""
    batch = Batch.of(sentences)
    own = _own_columns(batch) | (_word_columns(batch) if words else {})
    keys = list(dict.fromkeys(chain.from_iterable(one.notes for one in batch.sentences)))
    places = [f"{cell(one.source)};{one.offset}" for one in batch.sentences]
    notes = ["".join([f";{cell(one.notes.get(key))}" for key in keys]) for one in batch.sentences]
    columns = [
        picked(places, batch.sentence),
        *chain.from_iterable(own.values()),
        picked([cells + _END for cells in notes], batch.sentence),
    ]
    names = ["source", "offset", *own, *(_name(key, keys, {*_OWN, *own}) for key in keys)]
    return f"{json.dumps(names)}\n{''.join(interleaved(columns))}"


def _own_columns(batch: Batch) -> dict[str, list[list[str]]]:
    """For each name, the strings that make up its cells, each cell after its semicolon."""
    page = _ESCAPER.page(batch.sentences)
    head = np.maximum(batch.head_start, 0), np.maximum(batch.head_end, 0)
    confidences = decimals(lambda odds: str(odds).replace(".", ","), batch.confidence)
    columns = {
        "start": [numbers(";%d", batch.start)],
        "end": [numbers(";%d", batch.end)],
        "label": [picked([f";{cell(label)}" for label in batch.labels], batch.label)],
        "text": _text_cells(page, batch.sentence, batch.start, batch.end),
        "head": _text_cells(page, batch.sentence, *head),
        "confidence": [[";"] * len(batch.start), confidences],
    }
    if batch.voters and any(batch.voters):
        columns["voters"] = [[f";{cell(', '.join(voters))}" for voters in batch.voters]]
    if batch.source_spans is not None:
        for name, places in zip(_OWN[-2:], batch.source_spans.T.tolist(), strict=True):
            columns[name] = [[";" if place < 0 else f";{place}" for place in places]]
    return columns


def _word_columns(batch: Batch) -> dict[str, list[list[str]]]:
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
    return {name: [column] for name, column in zip(_OF_WORDS, cells, strict=True)}


def _joined(items: list[str], bounds: Ints) -> list[str]:
    """A cell for each run of some escaped items."""
    runs = [" ".join(items[a:b]) for a, b in pairwise(bounds.tolist())]
    return [f';"\'{run}"' if run[:1] in _RISKY else f';"{run}"' for run in runs]


def _text_cells(page: Page, sentence: Ints, start: Ints, end: Ints) -> list[list[str]]:
    firsts = code_points(page.text)[page.place(sentence, start)]
    is_risky = np.isin(firsts, code_points(f"{spreadsheet.FORMULA_STARTS} \n")) & (start < end)
    opening = picked([';"', ";\"'"], is_risky.astype(np.int64))
    return [opening, texts(page, sentence, start, end), ['"'] * len(start)]


def _name(key: str, keys: Sequence[str], ours: set[str]) -> str:
    """The column of a note, apart from ours: a user's table may well have a `label`."""
    name = key
    while name in ours or (name != key and name in keys):
        name = f"column_{name}"
    return name


def frame(bodies: Iterable[str | bytes]) -> Iterator[str]:
    """The whole file. Rows wait on disk until the last batch has named its columns."""
    met, sizes = dict.fromkeys(_ALWAYS), []
    with SpooledTemporaryFile(_IN_MEMORY) as spool:
        for body in map(encoded, bodies):
            met |= dict.fromkeys(json.loads(body[: body.index(b"\n")]))
            sizes.append(spool.write(body))
        header = [name for name in _OWN if name in met] + [name for name in met if name not in _OWN]
        yield from spreadsheet.table(header, ())
        spool.seek(0)
        for size in sizes:
            names, _, rows = spool.read(size).partition(b"\n")
            yield _under(header, json.loads(names), rows).decode("utf-8", "surrogateescape")


def _under(header: list[str], names: list[str], rows: bytes) -> bytes:
    """Some rows, moved from their own columns to those of the header."""
    end, row_end = _END.encode(), spreadsheet.ROW_END.encode()
    if names == header[: len(names)]:
        return rows.replace(end, b";" * (len(header) - len(names)) + row_end)
    order = [names.index(name) if name in names else -1 for name in header]
    table = (_CELL.findall(row + b";;") for row in rows.split(end)[:-1])  # with one empty cell more
    return b"".join(b";".join([cells[place] for place in order]) + row_end for cells in table)
